import { afterEveryRender, InjectionToken, type ViewRef } from '@angular/core';

/**
 * Detached views that are checked after each render, each with what to do if it throws. Their signals and events
 * schedule a render, but Angular has no public way to tell whose they were. One hook serves the whole app, since
 * Angular goes through all of its hooks in each phase of a render.
 */
export const RECHECKED = /* @__PURE__ */ new InjectionToken('Heddle views', {
  factory(): Map<ViewRef, (error: unknown) => void> {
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
    // The first phase, so that a component's own render hooks find its DOM up to date.
    afterEveryRender({ earlyRead: checkAll });
    return views;
  },
});
