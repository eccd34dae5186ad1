/** A place outside the database that holds rows as objects in some format: files, web resources, or a bucket's. */

import type { Field } from '../../runtime/types/data-type.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Compression } from '../compression/streams.ts';
import type { SegmentCache } from './remote/segment-cache.ts';
import type { ObjectSettings } from './settings.ts';

/** Where a server lets its clients' statements reach. */
export interface Confinement {
  /** Files lie below this folder, and a relative path starts there. */
  readonly folder: string;
  allows(url: URL): boolean;
  /** Whether they may sign with the S3 keys in the server's environment. */
  readonly lendsKeys: boolean;
}

export interface LocationContext {
  readonly confinement?: Confinement;
  readonly settings: ObjectSettings;
  /** For messages: the settings that stand for those of HTTP. */
  readonly timeoutNames?: Readonly<Record<string, string>>;
  readonly cache?: () => Promise<SegmentCache>;
  /** Aborted when the statement stops or ends, with the error to report. */
  readonly signal: AbortSignal;
}

/** It serves one statement. */
export interface Location {
  /** For plans and messages, so without any secret. */
  readonly name: string;
  /** Its suffixes tell the format and the compression. */
  readonly path: string;
  list(): Promise<readonly StoredObject[]>;
  /** With a partition's ID, the object is the one that has it in place of `{_partition_id}`. */
  create(request: WriteRequest, partition?: string): Promise<ObjectWriter>;
  /** Whether its name has `{_partition_id}`. */
  readonly partitioned: boolean;
}

export interface StoredObject {
  readonly path: string;
  readonly size?: number;
  /** Says that it will be opened soon. It is present where that has to wait long. */
  expect?(): void;
  /** Gives nothing for an object that is to be skipped. */
  open(): Promise<OpenObject | undefined>;
}

/** An object as it was when it was opened. Its rows can be read once. */
export interface OpenObject {
  readonly source: ByteSource;
  readonly size?: number;
  /** Where the object itself declares it. */
  readonly compression?: Compression;
  close(): Promise<void>;
}

/** How rows are added after those that an object has. */
export interface Appending {
  /** How many of the first bytes written are a header, which is then left out. */
  readonly headerLength: number;
  /** Whether the rows must begin on a line of their own. */
  readonly lines: boolean;
}

export interface WriteRequest {
  readonly format: string;
  readonly compression: Compression;
  readonly level: number;
  /** Absent if the format allows none. */
  readonly appending?: Appending;
  /** What to do if the object exists. By default, the settings decide. */
  readonly existing?: 'append' | 'replace' | 'refuse';
}

/** Takes bytes that are not yet compressed. The methods after `write` are those of an insert's sink. */
export interface ObjectWriter {
  write(bytes: Uint8Array): Promise<void>;
  prepare(): Promise<void>;
  commit(): Promise<void>;
  abort(): Promise<void>;
}

/** A location, and what the user has said of its contents. What is absent is found out. */
export interface ExternalData {
  readonly location: Location;
  readonly format?: string;
  readonly fields?: readonly Field[];
  readonly compression?: Compression;
}
