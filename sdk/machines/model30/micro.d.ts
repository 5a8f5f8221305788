declare module "*.micro?raw" {
  const source: string;
  export default source;
}
