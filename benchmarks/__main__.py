"""`python -m benchmarks [NAME ...]` prints a Markdown table for each benchmark module."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

for name in sys.argv[1:] or [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]:
    module = None if name == "__main__" else import_module(f"benchmarks.{name}")
    if not hasattr(module, "run"):
        continue
    print(f"\n### {name}\n\n| what | measured | target |\n|---|---|---|")
    try:
        for what, measured, target, met in module.run():
            verdict = {True: ": met", False: ": **missed**", None: ""}[met]
            print(f"| {what} | {measured} | {target}{verdict} |", flush=True)
    except FileNotFoundError as missing:
        print(
            f"Skipped: {missing.filename} is missing. TUTOR_CORPUS names the puzzle files' folder."
        )
