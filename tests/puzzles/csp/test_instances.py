import pytest

from engine.checker.csp import solutions
from puzzles.csp.instances import as_model
from puzzles.text.source import InputError, Source
from tests.written import model

MATRIX = [[0, 1, 2, 4], [1, 0, 8, 16], [2, 8, 0, 32], [4, 16, 32, 0]]
LAYOUTS = {
    "FULL_MATRIX": "9999 1 2 4 1 9999 8 16 2 8 9999 32 4 16 32 9999",
    "UPPER_ROW": "1 2 4\n8 16 32",
    "LOWER_ROW": "1 2 8 4 16 32",
    "UPPER_DIAG_ROW": "0 1 2 4 0 8 16 0 32 0",
    "LOWER_DIAG_ROW": "0 1 0 2 8 0 4 16 32 0",
    "UPPER_COL": "1 2 8 4 16 32",
    "LOWER_COL": "1 2 4 8 16 32",
    "UPPER_DIAG_COL": "0 1 0 2 8 0 4 16 32 0",
    "LOWER_DIAG_COL": "0 1 2 4 0 8 16 0 32 0",
}
FULL = (
    "TYPE: {}\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    "EDGE_WEIGHT_SECTION\n{}"
)
PLACES = (
    "NAME : two\nTYPE : TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n2 {}\n1 "
    "0 0\nEOF"
)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_of_a_matrix(layout):
    head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    csp = model(f"{head}EDGE_WEIGHT_SECTION\n{LAYOUTS[layout]}\n")
    for tour in solutions(csp):
        steps = enumerate(tour.values())
        assert csp.objective.value(tour) == sum(MATRIX[a][b - 1] for a, b in steps)


@pytest.mark.parametrize(
    ("kind", "place", "distance"),
    [
        ("EUC_2D", "1.5 2", 3),  # a half rounds up
        ("EUC_2D", "1e0 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("ATT", "10 1", 4),
        ("ATT", "30 10", 10),
        ("GEO", "0.30 0", 56),  # 30 minutes, of 111.3 km a degree
        ("GEO", "0 -1.50", 205),
    ],
)
def test_each_distance_is_rounded_its_own_way(kind, place, distance):
    csp = model(PLACES.format(kind, place))
    assert csp.objective.value({"Next[1]": 2, "Next[2]": 1}) == 2 * distance


def test_a_job_shop_with_its_heading():
    csp = model(" +++++\n instance tiny\n +++++\n Two jobs, 2x2\n 2 2\n 0 1 1 2\n 1 1 0 1\n")
    assert list(csp.domains) == ["Start[1,1]", "Start[1,2]", "Start[2,1]", "Start[2,2]"]
    assert min(map(csp.objective.value, solutions(csp))) == 3


@pytest.mark.parametrize(
    ("usual", "odd", "warning"),
    [
        ("2 2\n1 2 2 1\n2 1 1 2", "2 2\n1 2\n1 1\n1 2\n2 1", "job 1 visits a machine twice"),
        (FULL.format("TSP", "0 1 1 0"), FULL.format("TSP", "0 1 2 0"), "read as an ATSP"),
        (FULL.format("ATSP", "0 1 2 0"), FULL.format("TSP", "0 1 2 0"), "read as an ATSP"),
    ],
)
def test_numbers_that_look_like_another_layout_get_a_warning(usual, odd, warning):
    as_model(quiet := Source(usual))
    as_model(warned := Source(odd))
    assert (quiet.warnings, warning in warned.warnings[0]) == ([], True)


def test_a_crossword_with_shaded_squares_and_a_given_letter():
    csp = model("# two words\n# . #\nc . .\n# . #\nWords: cat, bat,\n  cot, toe")
    assert [tuple(found.values()) for found in solutions(csp)] == [("BAT", "CAT"), ("TOE", "COT")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLACES.format("XRAY1", "1 1"), "line 4: EDGE_WEIGHT_TYPE 'XRAY1' is not read"),
        (PLACES.format("GEO", "1,5 1"), "line 6: '1,5' is not a number"),
        (PLACES.format("GEO", "1 1").replace("1 0 0\n", ""), "has 1 cities"),
        (PLACES.format("GEO", "1 1").replace("TSP", "CVRP"), "line 2: TYPE 'CVRP'"),
        (PLACES.format("GEO", "1 1").replace(": 2", ": 85900"), "line 3: .* limit of 320"),
        (
            PLACES.format("GEO", "1 1").replace("EOF", "EDGE_DATA_SECTION\n1 2"),
            "line 8: 'EDGE_DATA",
        ),
        (PLACES.format("GEO", "1 1").replace("EOF", "FIXED_EDGES_SECTION\n1 2"), "line 8: 'FIXED"),
        ("2 2\n0 1 1 2\n1 1 0\n", "line 3: 2 jobs on 2 machines take 8 numbers, not 7"),
        ("2 2\n0 1 1 2\n1 1 7 1\n", "line 3: there is no machine 7"),
        ("...\n..\nwords: cat", "line 2: this row has 2 squares"),
        ("....\nwords: cat", "Across1 needs"),
    ],
)
def test_faults_name_their_line(text, message):
    with pytest.raises(InputError, match=message):
        model(text)
