import pytest
from filelock import FileLock

FIRST = "/pub/data/ghcn/daily/all/UPM00000001.dly"
ONE = 'stations = ["UPM00000001"]\ntimeout_s = 5'
WINDS = 'source = "isd-lite"\nstations = ["330010-99999"]'


@pytest.fixture
def local(tmp_path):
    return tmp_path / "noaa/ghcn-daily/records/UPM00000001.dly"


@pytest.mark.parametrize("has_etags", [True, False])
def test_a_second_fetch_transfers_nothing(noaa, fetch, has_etags):
    noaa.has_etags = has_etags
    fetch('country = "UP"')
    noaa.answers.clear()
    assert "0 downloaded, 3 unchanged" in fetch('country = "UP"').out
    assert {status for _, status in noaa.answers} == {304}


def test_only_a_changed_file_is_fetched_again(noaa, fetch, local):
    fetch('country = "UP"')
    noaa.files[FIRST] = noaa.files[FIRST][270:]
    assert "1 downloaded, 2 unchanged" in fetch('country = "UP"').out
    assert local.read_bytes() == noaa.files[FIRST]


@pytest.mark.parametrize("harm", [lambda path: path.unlink(), lambda path: path.write_text("damaged")])
def test_a_lost_or_damaged_copy_is_replaced(noaa, fetch, local, harm):
    fetch(ONE)
    harm(local)
    fetch(ONE)
    assert local.read_bytes() == noaa.files[FIRST]


@pytest.mark.parametrize(
    ("asked", "wait_s"), [("Wed, 21 Oct 2015 07:28:30 GMT", 30), ("12", 12), ("soon", 0)]
)
def test_retry_after_may_be_a_date(asked, wait_s):
    import httpx

    from loadatlas.datasets.download.transfer import _asked_wait_s

    assert (
        _asked_wait_s(httpx.Headers({"retry-after": asked, "date": "Wed, 21 Oct 2015 07:28:00 GMT"}))
        == wait_s
    )


def test_retries_back_off_and_obey_retry_after(noaa, fetch, local):
    noaa.faults[FIRST] += [503, 429, "hang up", "cut off"]
    assert fetch(ONE).code == 0
    assert noaa.waits == [1, 7, 4, 8]
    assert local.read_bytes() == noaa.files[FIRST]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (500, "answered 500"),
        (403, "answered 403"),
        ("cut off", "the connection failed"),
        ("cut on the server", "middle of a line"),
        ("web page", "a web page"),
        ("message", "a message in place"),
        ("empty", "an empty file"),
    ],
)
def test_a_failure_keeps_the_old_copy_and_the_other_files_go_on(noaa, fetch, local, fault, cause):
    fetch(ONE)
    noaa.faults[FIRST] += [fault] * 2
    result = fetch('country = "UP"\nretries = 1')
    assert result.code == 1
    assert "1 of 3 files" in result.err
    assert cause in result.err
    assert local.read_bytes() == noaa.files[FIRST]
    assert len(list(local.parent.iterdir())) == 3
    assert not list(local.parent.parent.rglob("*.partial"))


def test_a_silent_server_times_out(noaa, fetch):
    noaa.faults["/pub/data/ghcn/daily/ghcnd-stations.txt"] += ["silence"]
    result = fetch('country = "UP"\nretries = 0\ntimeout_s = 0.2')
    assert result.code == 1
    assert "ghcnd-stations.txt: the server did not answer in time" in result.err


def test_a_packed_file_is_checked_and_stays_packed(noaa, fetch, tmp_path):
    address = "/pub/data/noaa/isd-lite/2020/330010-99999-2020.gz"
    noaa.faults[address] += ["cut on the server", "encoded"]
    assert fetch(f"{WINDS}\nfirst_year = 2020").code == 0
    assert (tmp_path / "noaa/isd-lite/records/330010-99999-2020.gz").read_bytes() == noaa.files[address]


def test_text_that_is_packed_for_the_journey_is_unpacked(noaa, fetch, local):
    noaa.faults[FIRST] += ["encoded"]
    fetch(ONE)
    assert local.read_bytes() == noaa.files[FIRST]


def test_a_server_that_keeps_failing_is_left_in_peace(noaa, fetch):
    for year in range(2000, 2021):
        noaa.faults[f"/pub/data/noaa/isd-lite/{year}/330010-99999-{year}.gz"] += [503]
    assert "21 of 21 files" in fetch(f"{WINDS}\nretries = 0").err
    assert len(noaa.answers) <= 13


def test_a_station_list_in_another_layout_is_named(noaa, fetch):
    noaa.files["/pub/data/noaa/isd-history.csv"] = b"a,b\n1,2\n"
    assert "isd-history.csv: not laid out as NOAA describes" in fetch(WINDS).err


def test_an_archive_that_has_moved_is_a_failure_and_not_a_quiet_success(noaa, fetch, local):
    fetch(ONE)
    del noaa.files[FIRST]
    result = fetch(ONE)
    assert (result.code, local.exists()) == (1, True)
    assert "none of the 1 chosen files" in result.err


def test_two_fetches_do_not_share_a_folder(fetch, tmp_path):
    fetch(ONE)
    with FileLock(tmp_path / "noaa/ghcn-daily/state/lock"):
        assert "another fetch is writing here" in fetch(ONE).err
