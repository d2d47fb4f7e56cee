def run_rafters(folder, repository, cli, depths_mm):
    """The Rivne rafter fails in its final deflection alone at 200 mm, and passes at 225."""
    rafter = (repository / "examples/timber/rivne-rafter.toml").read_text(encoding="utf-8")
    checks = (
        rafter.replace("Rivne rafter", f"R{k}").replace("depth_mm = 175", f"depth_mm = {depth}")
        for k, depth in enumerate(depths_mm, 1)
    )
    (project := folder / "project.toml").write_text(
        "\n[[checks]]\n".join(['name = "roofs"', *checks]), encoding="utf-8"
    )
    return cli("run", project, "--direct").out


def test_a_run_names_the_member_that_fails_in_one_limit_state(tmp_path, repository, cli):
    assert 'design checks: 1 failing ("R2"), 2 passing\n' in run_rafters(
        tmp_path, repository, cli, [225, 200, 225]
    )


def test_a_run_counts_all_failing_members_and_names_three(tmp_path, repository, cli):
    assert '5 failing ("R1", "R2", "R3" and 2 more)\n' in run_rafters(tmp_path, repository, cli, [175] * 5)


def test_a_member_without_a_target_is_not_counted_as_passing(tmp_path, repository, cli):
    purlin = (repository / "examples/reliability/purlin.toml").read_text(encoding="utf-8")
    untargeted = purlin.replace("target_probability = 5e-5", "")
    (project := tmp_path / "project.toml").write_text(
        f'name = "purlins"\n[[reliability]]\nname = "A"\n{purlin}\n[[reliability]]\nname = "B"\n{untargeted}'
    )
    assert 'reliability targets: 1 failing ("A"), 1 without a verdict' in cli("run", project, "--direct").out
