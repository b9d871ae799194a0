// A canvas that is sharp on any screen, and is painted only while it can be seen.

/** @param {string} name a colour in the style sheet */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * Returns the function that asks for a repaint.
 * @param {HTMLElement} element
 * @param {(pen: CanvasRenderingContext2D, width: number, height: number) => void} paint in CSS pixels
 */
export function painter(element, paint) {
  const canvas = /** @type {HTMLCanvasElement} */ (element);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  let width = 0;
  let height = 0;
  let asked = false;

  function repaint() {
    if (asked || width === 0) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      const density = Math.min(devicePixelRatio, 2);
      const across = Math.round(width * density);
      const down = Math.round(height * density);
      if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
      pen.setTransform(density, 0, 0, density, 0, 0);
      pen.clearRect(0, 0, width, height);
      pen.lineJoin = "round";
      paint(pen, width, height);
    });
  }

  new ResizeObserver(([{ contentRect }]) => {
    ({ width, height } = contentRect);
    repaint();
  }).observe(canvas);
  return repaint;
}
