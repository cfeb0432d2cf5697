import pytest


def run_on(almlab, path, *options):
    printed = almlab("run", "deposits", "--data", path, "--set", "m=0", "--set", "b2=0.5", *options, "--format", "json")
    assert printed.status == 0, printed.err
    return printed.json()


def test_a_simulated_path_read_back_from_a_file_gives_its_noises(almlab, tmp_path):
    file = tmp_path / "path.csv"
    almlab("run", "deposits", "--preset", "paper", "--set", "steps=3000", "--format", "csv", "--output", file)
    summary = run_on(almlab, file, "--map", "value=observed")["summary"]
    assert (summary["fitted_sigma_xi"], summary["fitted_sigma_eta"]) == pytest.approx((0.2, 0.35), rel=0.15)


def test_a_weekly_season_turns_a_loss_on_real_flows_into_a_win(almlab, real_files):
    options = real_files / "yuebao_daily.csv", "--map", "value=purchase"
    plain, weekly = run_on(almlab, *options), run_on(almlab, *options, "--set", "season=7")
    assert sum(plain["tables"]["series"]["value"]) == 92_591_083_456
    assert plain["summary"]["backtest_ratio"] == pytest.approx(1.03, abs=0.005)
    assert weekly["summary"]["backtest_ratio"] == pytest.approx(0.84, abs=0.005)
    assert weekly["tables"]["forecast"]["date"][0] == "2014-09-01"
    assert not any("balance" in warning for warning in plain["warnings"])


def test_real_balances_load_with_a_warning(almlab, real_files):
    printed = run_on(almlab, real_files / "fred_DPSACBW027SBOG.csv")
    assert sum(printed["tables"]["series"]["value"]) == pytest.approx(11_722_023.8753, abs=1e-4)
    assert any("looks like a balance" in warning for warning in printed["warnings"])
