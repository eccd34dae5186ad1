/** The numbers of ClickHouse's native protocol. */

/** Two peers speak the lower of their revisions. Each of these is the first that has a feature. */
export const SINCE = {
  oldest: 54060,
  displayName: 54372,
  versionPatch: 54401,
  lowCardinality: 54405,
  writtenProgress: 54420,
  textSettings: 54429,
  clusterSecret: 54441,
  tracing: 54442,
  forwardedFor: 54443,
  referer: 54447,
  distributedDepth: 54448,
  startTime: 54449,
  parallelReplicas: 54453,
  serializationKinds: 54454,
  addendum: 54458,
  parameters: 54459,
  elapsedProgress: 54460,
};

export const REVISION = SINCE.elapsedProgress;

export const FROM_CLIENT = { hello: 0, query: 1, data: 2, cancel: 3, ping: 4, tablesStatus: 5, scalar: 7 };

export const FROM_SERVER = {
  hello: 0,
  data: 1,
  exception: 2,
  progress: 3,
  pong: 4,
  end: 5,
  profile: 6,
  totals: 7,
  extremes: 8,
  tablesStatus: 9,
  log: 10,
  tableColumns: 11,
  profileEvents: 14,
};

/** How far a query is to be run: to its final rows. */
export const COMPLETE = 2;

export const [PLAIN_PORT, SECURE_PORT] = [9000, 9440];
