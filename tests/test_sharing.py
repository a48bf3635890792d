import pytest
from ifaddr import IP, Adapter

from edfa.ui.server import sharing


def test_the_address_for_a_class_is_that_of_the_real_network(monkeypatch):
    addresses = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "ipv6": ("fe80::1", 0, 2), "wlan0": "192.168.1.20"}
    adapters = [Adapter(name, name, [IP(address, 24, name)]) for name, address in addresses.items()]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)
    assert sharing.network_addresses() == ["192.168.1.20", "172.17.0.1"]


@pytest.mark.parametrize(
    ("headers", "is_from_elsewhere"),
    [
        ({"Host": "localhost:8501", "Origin": "http://localhost:8501"}, False),
        ({"Host": "127.0.0.1:8501"}, False),
        ({"host": "[::1]:8501"}, False),
        ({"Host": "class.example.org", "Origin": "https://class.example.org"}, True),
        ({"Host": "localhost:8501", "Origin": "https://class.example.org"}, True),
        ({"Host": "localhost.example.org:8501"}, True),
        ({"Host": "localhost:9000"}, True),
        ({"Host": "localhost"}, True),
        ({"Host": "localhost:8501", "X-Forwarded-For": "127.0.0.1"}, True),
        ({"Host": "localhost:8501", "Forwarded": "for=192.0.2.4"}, True),
        ({"Host": "localhost:8501", "X-Real-IP": "192.0.2.4"}, True),
    ],
)
def test_the_headers_show_a_visitor(headers, is_from_elsewhere):
    assert sharing.came_from_elsewhere(headers, 8501) == is_from_elsewhere
