import pytest

from almlab.app import server
from almlab.components.web import vendor


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/", 200),
        ("/stress?cash=1", 200),
        ("/healthz", 200),
        ("/nowhere", 404),
        ("/stress/more", 404),
        ("/assets/none.css", 404),
    ],
)
def test_status_codes(path, status):
    assert server.test_client().get(path).status_code == status


def test_only_the_listed_library_files_are_served():
    client = server.test_client()
    assert b"Bootstrap" in client.get(vendor.address("bootstrap.min.css")).data
    assert client.get(vendor.address("bootstrap.min.css.map")).status_code == 404
