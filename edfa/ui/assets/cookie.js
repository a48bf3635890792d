// The component that writes one cookie. See server/cookies.py.

/** @import { Component } from "./component.js" */
import { decoded } from "./component.js";

/** @param {Component} component */
export default function mount({ data }) {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS, which a classroom often lacks
  document.cookie = decoded(data);
}
