"""What the teacher's commands share: the class list, and a new folder of results."""

from collections.abc import Mapping
from pathlib import Path

from engine.limits import Refused
from puzzles.library.inputs import open_file
from puzzles.work.class_list import MAX_STUDENTS, Student, read_class
from tutor.cli import output
from tutor.draw.text import counted
from tutor.registry.options import Option, Settings, whole
from tutor.storage.files import write_aside

HEADCOUNT = Option("students", "How many.", 0, whole(1, MAX_STUDENTS))


def class_of(argument: str, encoding: str | None) -> list[Student]:
    """From a number or a file. How the file was read is said."""
    if argument.isdecimal():
        count = Settings({HEADCOUNT.name: argument})[HEADCOUNT]
        return [Student(f"Student {n + 1}", f"Student {n + 1}") for n in range(count)]
    students = read_class(source := open_file(argument, encoding))
    ends = dict.fromkeys([students[0].label, students[-1].label])
    read, source.notes = source.notes[-1], []
    output.warn(source)
    output.note(f"read {counted(len(students), 'student')}, {' to '.join(ends)}: {read}")
    return students


def require_new(folder: Path) -> None:
    """Refuse a folder that already holds files."""
    if folder.is_dir() and any(folder.iterdir()):
        raise Refused(f"{folder} already holds files", "Name a new folder.")


def write_folder(folder: Path, files: Mapping[str, str]) -> None:
    """A spreadsheet gets a byte order mark, without which Excel garbles its accents."""
    try:
        require_new(folder)
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            encoding = "utf-8-sig" if name.endswith(".csv") else "utf-8"
            write_aside(folder / name, text.rstrip("\n") + "\n", encoding)
    except OSError as fault:
        raise Refused(f"cannot write in {folder}: {str(fault.strerror).lower()}") from None
