import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** A folder for each released version, written by `npm run record-release` and never edited. */
export const RECORDS = path.resolve(__dirname, '../../released');

export const releasedVersions = () => readdirSync(RECORDS);

export const recordOf = (version, file) => JSON.parse(readFileSync(path.join(RECORDS, version, file), 'utf8'));
