from ifaddr import IP, Adapter

from edfa.ui.server import sharing


def test_the_address_for_a_class_is_that_of_the_real_network(monkeypatch):
    addresses = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "ipv6": ("fe80::1", 0, 2), "wlan0": "192.168.1.20"}
    adapters = [Adapter(name, name, [IP(address, 24, name)]) for name, address in addresses.items()]
    monkeypatch.setattr("ifaddr.get_adapters", lambda: adapters)
    assert sharing.network_addresses() == ["192.168.1.20", "172.17.0.1"]
