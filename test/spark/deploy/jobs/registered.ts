// Names that udfs.jar lacks: on Spark 4.3 an extension's function hides a registered one.
export { addOne as plusOne, longest as longestText, words as wordsOf } from "./udfs.js";
