// Colours and indentation. They go by the look of a word alone; errors come from the engine's parser.
import { LanguageSupport, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";

const KEYWORDS = new Set(
  `SYSTEM INTERFACE IMPLEMENTATION STATE INPUT OUTPUT PARAMETER AUX AD DA LOGIC LINEAR CONTINUOUS AUTOMATA MUST
   IF THEN ELSE CHECK SET VARY IN INIT INPUTS HORIZON FOREVER STEP NEVER ALWAYS EVENTUALLY POSSIBLY`.split(/\s+/),
);

interface Place {
  inComment: boolean;
  depth: number;
}

function token(stream: StringStream, place: Place): string | null {
  if (place.inComment || stream.match("/*")) {
    place.inComment = !stream.match(/^.*?\*\//);
    if (place.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^((\d+\.?\d*|\.\d+)(e[-+]?\d+)?)/i) || stream.match(/^(TRUE|FALSE)\b/)) return "number";
  if (stream.match(/^(REAL|BOOL)\b/)) return "typeName";
  if (stream.match(/^\w+/)) return KEYWORDS.has(stream.current()) ? "keyword" : null;
  const sign = stream.next();
  if (sign === "{") place.depth += 1;
  if (sign === "}") place.depth = Math.max(0, place.depth - 1);
  return null;
}

export const hysdel = new LanguageSupport(
  StreamLanguage.define<Place>({
    startState: () => ({ inComment: false, depth: 0 }),
    token,
    indent: ({ depth }, line, { unit }) => unit * Math.max(0, depth - (line.startsWith("}") ? 1 : 0)),
    languageData: { commentTokens: { block: { open: "/*", close: "*/" } }, indentOnInput: /^\s*\}$/ },
  }),
  syntaxHighlighting(classHighlighter),
);
