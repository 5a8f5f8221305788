declare module "kernel:*" {
  /** The compiled target of that name in asconfig.json, as Base64. */
  const code: string;
  export default code;
}
