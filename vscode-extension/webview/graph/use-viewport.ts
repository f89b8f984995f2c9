import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { fittingScale, type Box, type Size } from "./layout";

const MARGIN = 24;

export interface Viewport {
  transform: ZoomTransform;
  /** The element's size, which changes with the panel's. */
  size: Size | undefined;
  /** The user has dragged or zoomed, so the view is theirs to keep. */
  adjusted: boolean;
  zoomBy: (factor: number) => void;
  panBy: (x: number, y: number) => void;
  /** Shows all of a picture, and takes the view back from the user. */
  fit: (picture: Size) => void;
  /** Pans no further than it takes to show `box`. */
  reveal: (box: Box) => void;
}

/** Pan and zoom for an SVG element: drag, pinch, or the wheel with Ctrl or while it has the focus. */
export function useViewport(ref: RefObject<SVGSVGElement>): Viewport {
  const [transform, setTransform] = useState(zoomIdentity);
  const [size, setSize] = useState<Size>();
  const [adjusted, setAdjusted] = useState(false);
  const behaviour = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.05, 3])
        .clickDistance(4)
        .filter((event: MouseEvent) =>
          event.type === "wheel"
            ? event.ctrlKey || event.metaKey || ref.current?.matches(":focus-within") === true
            : !event.button,
        )
        .wheelDelta((event: WheelEvent) => -Math.max(-0.25, Math.min(0.25, event.deltaY / 100)))
        .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
          setTransform(event.transform);
          if (event.sourceEvent) setAdjusted(true);
        }),
    [],
  );
  useLayoutEffect(() => {
    const svg = ref.current;
    if (!svg) return undefined;
    select(svg).call(behaviour).on("dblclick.zoom", null);
    const observer = new ResizeObserver(([entry]) => setSize(entry?.contentRect));
    observer.observe(svg);
    return () => observer.disconnect();
  }, []);

  /** Applies the transform that `next` works out from the current one and the element's size. */
  function move(next: (now: ZoomTransform, view: Size) => ZoomTransform): void {
    const svg = ref.current;
    if (svg && svg.clientWidth > 0) {
      behaviour.transform(select(svg), next(zoomTransform(svg), { width: svg.clientWidth, height: svg.clientHeight }));
    }
  }

  return {
    transform,
    size,
    adjusted,
    zoomBy(factor) {
      setAdjusted(true);
      if (ref.current) behaviour.scaleBy(select(ref.current), factor);
    },
    panBy: (x, y) => move((now) => now.translate(x / now.k, y / now.k)),
    fit(picture) {
      setAdjusted(false);
      move((_, view) => {
        const scale = fittingScale(view, picture);
        const [x, y] = [view.width - picture.width * scale, view.height - picture.height * scale];
        return zoomIdentity.translate(x / 2, y / 2).scale(scale);
      });
    },
    reveal: (box) =>
      move((now, view) =>
        now.translate(
          shift(now.applyX(box.x), box.width * now.k, view.width) / now.k,
          shift(now.applyY(box.y), box.height * now.k, view.height) / now.k,
        ),
      ),
  };
}

function shift(start: number, length: number, room: number): number {
  if (start < 0) return MARGIN - start;
  return start + length > room ? room - MARGIN - start - length : 0;
}
