import socket

import pytest

from cdflab_app import cli


def test_it_listens_on_the_loopback_address_unless_told_otherwise():
    options = cli.parse([])
    assert (options.address, options.port, options.no_browser) == ("127.0.0.1", 5006, False)


def test_a_busy_port_and_a_bad_one_are_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="already in use"):
        cli.main(["--port", str(taken.getsockname()[1])])
    with pytest.raises(SystemExit):
        cli.parse(["--port", "70000"])
    assert "not a port" in capsys.readouterr().err
