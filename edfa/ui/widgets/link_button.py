"""A link and a QR code for what the page now shows."""

from functools import lru_cache
from urllib.parse import urlencode, urlsplit

import streamlit as st

from edfa.ui.server import sharing, viewers
from edfa.ui.widgets import address


def share_button(private: str = "") -> None:
    """`private` names the viewer's own data that the page shows, which no link opens for others."""
    box = st.popover("Share", icon=":material/qr_code:", key="share", on_change="rerun")
    if not box.open:
        return
    url = urlsplit(st.context.url or "http://localhost")
    if sharing.is_shared() and url.hostname in ("localhost", "127.0.0.1"):
        url = url._replace(netloc=f"{next(iter(sharing.network_addresses()), url.hostname)}:{url.port or 80}")
    with box:
        link = url._replace(query=urlencode(address.in_the_browser())).geturl()
        st.html(f"<img alt='QR code of the link' width='300' src='{_qr_code(link)}'>")
        st.code(link, language=None, wrap_lines=True, width=300)
        if private:
            st.caption(f"Only you can open your own {private}.", width=300)
        elif not sharing.is_shared() and not viewers.viewer().is_remote:
            st.caption("Only this computer can open it. Start with `edfa app --share` for a class.", width=300)


@lru_cache(maxsize=32)
def _qr_code(link: str) -> str:
    import segno

    return segno.make(link[:2000], micro=False).png_data_uri(scale=8, border=3)
