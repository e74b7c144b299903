"""The `tutor` command."""

from __future__ import annotations

import gc
import os
import pkgutil
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

import click

from engine.limits import Refused, Stopped
from puzzles.text.source import quoted, suggest
from tutor import __version__
from tutor.cli import commands, output, screens, unnamed
from tutor.cli.request import SOURCE
from tutor.draw import terminal
from tutor.registry import catalogue
from tutor.registry.topic import Topic
from tutor.study.puzzle import Puzzle

ANSWERED, BAD_INPUT, STOPPED, INTERRUPTED = 0, 2, 3, 130


class ByKind(click.Group):
    """A command whose first argument is the kind, with each kind's own options."""

    def __init__(
        self, name: str, summary: str, build: Callable[[Topic[Any]], click.Command]
    ) -> None:
        super().__init__(name, help=summary, subcommand_metavar="[KIND] ...", options_metavar="")
        self.build = build

    def list_commands(self, ctx: click.Context) -> list[str]:
        return catalogue.kinds()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        return self.build(catalogue.load(cmd_name.lower()))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        kinds = catalogue.kinds()
        if args and args[0].startswith("-") and (kind := next((a for a in args if a in kinds), "")):
            args.insert(0, args.pop(args.index(kind)))  # options may come before the kind
        argument = unnamed.input_among(args)
        takes_input = self.name != "generate" and not ctx.resilient_parsing
        if takes_input and argument is not None and argument.lower() not in kinds:
            found = unnamed.recognised(argument, args, solving=self.name == "solve")
            if found:
                args.insert(0, unnamed.the_kind(found, self.name or "", argument))
                ctx.meta[SOURCE] = found.source
        return super().parse_args(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        _list_kinds(formatter)


def _list_kinds(formatter: click.HelpFormatter) -> None:
    with formatter.section("Kinds"):
        formatter.write_dl([(card.kind, card.blurb) for card in catalogue.cards()])


class Tutor(click.Group):
    """The root command. It finds a verb or a kind by name, and loads only that one."""

    def verbs(self) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.verbs(), *catalogue.kinds()]

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        found = ((verb, self.get_command(ctx, verb)) for verb in self.verbs())
        with formatter.section("Commands"):
            formatter.write_dl([(verb, c.get_short_help_str(200)) for verb, c in found if c])
        _list_kinds(formatter)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        argument = (
            None if "--version" in args or ctx.resilient_parsing else unnamed.input_among(args)
        )
        if argument is not None and argument not in self.list_commands(ctx):
            found = unnamed.recognised(argument, args, solving=False)
            if found and len(found.kinds) > 1 and screens.has_terminal(argument):
                ctx.meta[screens.CHOICES] = found.puzzles or [
                    Puzzle.open(catalogue.load(kind), argument) for kind in found.kinds
                ]
                args.remove(argument)
            elif found:
                args.insert(0, unnamed.the_kind(found, "", argument))
                ctx.meta[SOURCE] = found.source
        return super().parse_args(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in self.verbs():
            module = import_module(f"{commands.__name__}.{cmd_name}")
            plain: click.Command | None = getattr(module, "COMMAND", None)
            return plain or ByKind(cmd_name, module.SUMMARY, module.command)
        if cmd_name in catalogue.kinds():
            return screens.command(catalogue.load(cmd_name))
        if ctx.resilient_parsing:
            return None
        fix = suggest(cmd_name, self.list_commands(ctx), "`tutor --help` lists them.")
        raise Refused(f"there is no command or kind called {quoted(cmd_name)}", fix)


@click.group(
    cls=Tutor,
    invoke_without_command=True,
    subcommand_metavar="[COMMAND | [KIND] [INPUT]]",
    context_settings={"max_content_width": 100},
)
@screens.screen_options
@click.version_option(__version__, message="tutor %(version)s")
@click.pass_context
def tutor(context: click.Context, /, **options: Any) -> int | None:
    """Learn constraint satisfaction and propositional logic, step by step.

    With no command it opens the home screen, and with a kind that topic's screen.
    Given only an INPUT, it recognises the kind.
    """
    if context.invoked_subcommand is not None:
        return None
    return screens.open_screen(options["profile"], context.meta.get(screens.CHOICES, ()))


def run(arguments: Sequence[str]) -> int:
    """Carry out a command line, report any refusal, and return the exit status."""
    terminal.detect(ascii_only="--ascii" in arguments, interactive=output.is_terminal())
    arguments = ["--help" if argument == "-h" else argument for argument in arguments]
    try:
        status = tutor.main(arguments, "tutor", standalone_mode=False)
        return status or ANSWERED
    except click.ClickException as fault:
        fault.show()
        return BAD_INPUT
    except Refused as refusal:
        output.report(refusal)
        return BAD_INPUT
    except Stopped as stop:
        output.note(f"stopped without an answer: {stop}")
        return STOPPED
    except MemoryError:
        output.note("stopped without an answer: the memory limit was reached")
        return STOPPED
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED


def main() -> NoReturn:
    output.prepare()
    try:
        status = run(sys.argv[1:])
        sys.stdout.flush()
    except output.ReaderGone:
        # Keep the interpreter's last flush from meeting the closed pipe too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = ANSWERED
    except Exception as fault:
        if sys.flags.dev_mode:
            raise
        output.note(
            f"this is a fault in tutor, not in your input. Please report it: {fault!r:.300}"
        )
        status = STOPPED
    gc.freeze()  # nothing needs collecting on the way out
    sys.exit(status)
