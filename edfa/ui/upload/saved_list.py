"""The list of the host's saved uploads, in which each upload can be opened or removed."""

from datetime import datetime
from html import escape

import streamlit as st

from edfa.ui.upload.store import ListedUpload, UploadStore
from edfa.ui.widgets import address

_SHOWN_AT_FIRST = 5


def show(store: UploadStore, open_id: str | None) -> None:
    """`open_id` names the upload that the page shows now."""
    uploads = store.listed()
    if not uploads:
        return
    st.subheader("Your saved uploads", False)
    shows_all = len(uploads) > _SHOWN_AT_FIRST and st.toggle(f"Show all {len(uploads)}")
    for upload in uploads if shows_all else uploads[:_SHOWN_AT_FIRST]:
        _show_row(store, upload, upload.id == open_id)


def _show_row(store: UploadStore, upload: ListedUpload, is_open: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", border=True, key=f"saved-upload-{upload.id}"):
        changed = f"Last changed on {datetime.fromtimestamp(upload.changed):%d %b %Y at %H:%M}"
        st.html(f"<div class='edfa-listed'><b>{escape(upload.name)}</b><small>{changed}</small></div>")
        if st.button("Shown below" if is_open else "Open", f"upload.open.{upload.id}", disabled=is_open):
            address.follow({"upload": upload.id})
            st.rerun()
        with st.popover("Remove", icon=":material/delete:", key=f"upload.remove.{upload.id}"):
            st.text("The upload is erased, and the links to its runs stop working. This cannot be undone.", width=280)
            if st.button("Yes, remove the upload", f"upload.confirm.{upload.id}", type="primary"):
                store.remove(upload.id)
                st.rerun()
