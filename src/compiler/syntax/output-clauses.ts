import { decodeUtf8 } from '../../runtime/bytes.ts';
import type { Outfile, OutputClauses } from './ast.ts';
import type { Cursor } from './cursor.ts';
import { parseSettingsClause } from './settings.ts';

function parseOutfile(cursor: Cursor): Outfile {
  const path = decodeUtf8(cursor.string("a file's path"));
  const early = cursor.acceptOneOf(['APPEND', 'TRUNCATE']);
  const andStdout = cursor.acceptAll('AND', 'STDOUT');
  const mode = early ?? cursor.acceptOneOf(['APPEND', 'TRUNCATE']);
  const compression = cursor.accept('COMPRESSION') ? cursor.string('a compression method') : undefined;
  // The level changes only the file's size.
  if (compression && cursor.accept('LEVEL')) cursor.next();
  return { path, mode, andStdout, compression };
}

export function parseOutputClauses(cursor: Cursor): Omit<OutputClauses, 'at'> {
  const outfile = cursor.acceptAll('INTO', 'OUTFILE') ? parseOutfile(cursor) : undefined;
  const before = parseSettingsClause(cursor);
  const format = cursor.accept('FORMAT') ? cursor.name("a format's name") : undefined;
  return { outfile, format, settings: [...before, ...parseSettingsClause(cursor)] };
}
