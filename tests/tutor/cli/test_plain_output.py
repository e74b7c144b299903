"""What the commands print holds nothing that a newcomer would have to decode."""


def test_work_for_another_exercise_is_told_which(cli):
    refused = cli("check", "map", "australia", "-", "--algorithm", "mac", stdin="WA=red")
    assert refused.status == 2
    assert "exercise arcs, but it could be --exercise solve, --exercise search or" in refused.err
    named = cli("check", "map", "australia", "-", "--exercise", "arcs", stdin="WA=red")
    assert (named.status, "could be" in named.err) == (2, False)


def test_a_dense_model_prints_its_values_and_no_list_of_neighbours(cli):
    assert cli("solve", "csp", "queens", "--let", "n=6").out.startswith("Q[1]=2  Q[2]=4")


def test_the_help_lists_commands_and_kinds_apart(cli):
    commands, kinds = cli("--help").out.partition("Commands:")[2].split("Kinds:")
    assert ("solve" in commands, "sudoku" in commands, "sudoku" in kinds) == (True, False, True)
