import { afterEveryRender, inject, InjectionToken, NgZone, type ViewRef } from '@angular/core';

/**
 * Detached views that are checked after each render, each with what to do if it throws. Their signals and events
 * schedule a render, but Angular has no public way to tell whose they were. One hook serves the whole app, since
 * Angular goes through all of its hooks in each phase of a render.
 */
export const RECHECKED = /* @__PURE__ */ new InjectionToken('Heddle views', {
  factory(): Map<ViewRef, (error: unknown) => void> {
    const zone = inject(NgZone);
    const views = new Map<ViewRef, (error: unknown) => void>();
    function checkAll(): void {
      views.forEach((fail, view) => {
        try {
          view.detectChanges();
        } catch (error) {
          fail(error);
        }
      });
    }
    afterEveryRender({
      // The first phase, so that a component's own render hooks find its DOM up to date. Hooks run outside zone.js,
      // which would not hear a listener added there. To enter a zone that is at rest would start another render.
      earlyRead: () => (zone.isStable ? checkAll() : zone.run(checkAll)),
    });
    return views;
  },
});
