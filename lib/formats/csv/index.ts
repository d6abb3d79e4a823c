import { formatLocation, quoted, UnreadableFile } from "../input/errors.ts";
import { parseLines } from "../input/lines.ts";
import type { Batches, Entry, ReadContext } from "../input/reader.ts";
import { DirectoryReader } from "./directory.ts";
import { parseHeader } from "./header.ts";
import { RowReader } from "./rows.ts";

const MAX_TITLE_LINES = 10;

/** CSV: a header that names fields of commands, and a command in each row. */
export async function* read({ source, encoding, symbol, notice }: ReadContext): Batches<Entry> {
  const titles: { line: number; text: string }[] = [];
  let rows: RowReader | DirectoryReader | undefined;

  function missingHeaderError(): UnreadableFile {
    const { line = null, text = "" } = titles[0] ?? {};
    const wanted = "a header such as at,symbol,mpid,clientOrderId,side,quantity,price";
    return new UnreadableFile(source.name, line, `a CSV file must begin with ${wanted}, not ${quoted(text)}`);
  }

  function tryHeader(text: string, line: number): void {
    const directory = DirectoryReader.fromHeader(text);
    const header = directory || text.startsWith("# ") ? undefined : parseHeader(text);
    rows = header ? new RowReader(header, symbol) : directory;
    if (rows !== undefined) {
      for (const title of titles)
        notice(`${formatLocation(source.name, title.line)}: skipped, as it is above the header`);
    } else if (!/^(#|"?sep=|[\s,;|"]*$)/.test(text) && titles.push({ line, text }) > MAX_TITLE_LINES)
      throw missingHeaderError();
  }

  yield* parseLines(source, encoding, (text, line) => {
    const command = rows?.parseRow(text, () =>
      notice(`${formatLocation(source.name, line)}: skipped, as it is a total`),
    );
    if (rows === undefined) tryHeader(text, line);
    return command && { line, command };
  });
  if (rows === undefined && titles.length > 0) throw missingHeaderError();
}
