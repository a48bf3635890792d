// The component that shows a preview of the drivers' sheets, with a button that prints them.

/** @import { Component } from "./component.js" */
import { decoded } from "./component.js";
import { button, element } from "./elements.js";

/** @param {Component} component */
export default function mount({ data, parentElement, setTriggerValue }) {
  // Within a frame, a link to a part of the page would load the dashboard.
  const page = `${decoded(data).page}<style>nav { display: none }</style><base target=_blank>`;
  if (parentElement.querySelector("iframe")?.srcdoc === page) return;
  const sandbox = "allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox";
  const frame = element("iframe", { title: "The sheets", sandbox, srcdoc: page });
  const print = () => {
    setTriggerValue("printed", Date.now());
    frame.contentWindow?.print();
  };
  parentElement.querySelector(".edfa-sheets")?.remove();
  parentElement.append(element("div", { class: "edfa-sheets" }, button("Print", print), frame));
}
