// Next's own declarations use these globals, which TypeScript 5.9 lacks. With them, libraries can be checked.
type URLPatternInput = string;
type URLPatternOptions = object;
declare class URLPattern {}
