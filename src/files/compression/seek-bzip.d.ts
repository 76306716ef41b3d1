declare module "seek-bzip" {
  const bzip: { decode(input: Buffer, output: undefined, isMultistream: boolean): Buffer };
  export default bzip;
}
