"""The Share button, which gives a link and a QR code for what the page now shows."""

from collections.abc import Mapping
from functools import lru_cache
from urllib.parse import urlencode, urlsplit

import streamlit as st

from edfa.ui.server import sharing, viewers
from edfa.ui.widgets import address


def share_button(private: str = "", can_hide_controls: bool = False) -> None:
    """Draw the button. `private` names any data on the page that only this viewer can open, such as an upload."""
    box = st.popover("Share", icon=":material/qr_code:", key="share", on_change="rerun")
    if not box.open:
        return
    with box:
        page = urlsplit(st.context.url or "").path.removeprefix(sharing.base_path()).strip("/")
        query = address.in_the_browser()
        if can_hide_controls and st.toggle("Hide the controls", help="The link then shows only the pictures."):
            query = query | {"controls": "0"}
        if can_hide_controls and query.keys() & address.MOMENT_KEYS and st.toggle("Play from the start"):
            query = {key: value for key, value in query.items() if key not in address.MOMENT_KEYS}
        link = class_link(page, query)
        st.html(qr_image(link, 230))
        st.code(link, language=None, wrap_lines=True, width=300)
        if private:
            st.caption(f"Only you can open your own {private}.", width=300)
        elif not sharing.is_shared() and not viewers.viewer().is_remote:
            st.caption(
                "Only this computer can open this link. For a class, start EDFA with `edfa app --share`.", width=300
            )


def class_link(page: str, query: Mapping[str, str] | None = None) -> str:
    """Return a page's URL as others reach it, with the class code if there is one."""
    url = urlsplit(sharing.public_url() or st.context.url or "http://localhost")
    is_listening = st.get_option("server.address") not in sharing.LOOPBACK
    if is_listening and not sharing.public_url() and url.hostname in sharing.LOOPBACK:
        url = url._replace(netloc=f"{next(iter(sharing.network_addresses()), url.hostname)}:{url.port or 80}")
    code = {"code": sharing.class_code()} if sharing.class_code() else {}
    return url._replace(
        path=f"{sharing.base_path()}/{page}", query=urlencode(address.pairs_of({**(query or {}), **code}))
    ).geturl()


def qr_image(link: str, width: int) -> str:
    """Return the HTML of an image with the link's QR code."""
    return f"<img alt='QR code of the link' width='{width}' src='{_qr_code(link)}'>"


@lru_cache(maxsize=32)
def _qr_code(link: str) -> str:
    import segno

    return segno.make(link[:2000], micro=False).png_data_uri(scale=8, border=3)
