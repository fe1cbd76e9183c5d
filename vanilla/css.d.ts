/** A stylesheet as text, which a view adopts in its shadow root. The build puts it in the module that imports it. */
declare module '*.css?raw' {
  const css: string;
  export default css;
}
