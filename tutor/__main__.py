"""The entry point."""

import gc
import sys


def main() -> None:
    # At its usual pace the collector keeps walking the modules as they are imported.
    gc.set_threshold(400_000)
    try:
        from tutor.cli import main as command_line

        command_line.main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
