// Opens another page of the dashboard with one new entry in the browser's history. See widgets/address.py.

/** @import { Component } from "./component.js" */
import { decoded } from "./component.js";

/** @param {Component} component */
export default function mount({ data }) {
  const address = new URL(decoded(data), location.href);
  if (address.pathname === location.pathname) return; // Streamlit may run this script again.
  history.pushState(history.state, "", address);
  dispatchEvent(new PopStateEvent("popstate")); // Streamlit then follows the address, as it does after Back.
}
