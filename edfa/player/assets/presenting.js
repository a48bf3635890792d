// The presentation mode, which shows the player alone on the screen, in a large font.

export class Presenting {
  /**
   * @param {HTMLElement} root
   * @param {() => void} onChange
   */
  constructor(root, onChange) {
    this.root = root;
    this.onChange = onChange;
    this.isOn = false;
    root.onfullscreenchange = () => {
      if (!document.fullscreenElement && this.isOn) this.set(false);
    };
  }

  /** @param {boolean} isOn */
  set(isOn) {
    const { root } = this;
    this.isOn = isOn;
    root.classList.toggle("presenting", isOn);
    if (isOn) {
      root.focus({ preventScroll: true });
      this.fillScreen();
    } else if (document.fullscreenElement === root) document.exitFullscreen();
    this.onChange();
  }

  /** A browser allows this only after a click or a key, and an iPhone never. The player then fills the window. */
  fillScreen() {
    if (this.isOn && !document.fullscreenElement) this.root.requestFullscreen?.().catch(() => {});
  }
}
