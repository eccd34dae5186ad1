SET allow_experimental_time_series_table = 1, session_timezone = 'UTC';
CREATE TABLE t ENGINE = TimeSeries SETTINGS tags_to_columns = {'job': 'j'};
SELECT name, type FROM system.columns WHERE table = 't';
--> metric_name	String
--> tags	Map(String, String)
--> time_series	Array(Tuple(DateTime64(3), Float64))
--> metric_family	String
--> type	String
--> unit	String
--> help	String
SELECT substring(name, 1, 14) AS n, engine, sorting_key FROM system.tables WHERE name LIKE '.inner%' ORDER BY n;
--> .inner_id.metr	ReplacingMergeTree	metric_family_name
--> .inner_id.samp	MergeTree	id, timestamp
--> .inner_id.tags	AggregatingMergeTree	metric_name, id
-- Tags are put in order, an empty one is dropped, and the name may be a tag.
INSERT INTO t (metric_name, tags, time_series) VALUES ('m', {'z': '1', 'job': 'x', 'e': '', 'a': '2'}, [('2024-01-01 00:00:01.5', 1), ('2024-01-01 00:00:01', 2)]), ('', {'__name__': 'n'}, []);
INSERT INTO t (tags, time_series) VALUES ({'a': '2', 'z': '1', '__name__': 'm', 'job': 'x'}, [('2024-01-01 00:00:09', 3)]);
INSERT INTO t (metric_family, type, unit, help) VALUES ('m', 'counter', '', 'Old');
INSERT INTO t (metric_family, type, unit, help) VALUES ('m', 'counter', 'bytes', 'New');
OPTIMIZE TABLE t FINAL;
SELECT * FROM timeSeriesTags(t) ORDER BY metric_name;
--> 0afa5a87-e11f-59ad-880f-6b8ca11092b3	m	x	{'a':'2','z':'1'}	{}	2024-01-01 00:00:01.000	2024-01-01 00:00:09.000
--> 69678ffa-6ae5-adde-c9e2-e342e0c78dcb	n		{}	{}	\N	\N
SELECT * FROM timeSeriesSamples('t') ORDER BY timestamp;
--> 0afa5a87-e11f-59ad-880f-6b8ca11092b3	2024-01-01 00:00:01.000	2
--> 0afa5a87-e11f-59ad-880f-6b8ca11092b3	2024-01-01 00:00:01.500	1
--> 0afa5a87-e11f-59ad-880f-6b8ca11092b3	2024-01-01 00:00:09.000	3
SELECT count() FROM timeSeriesData(default.t);
--> 3
SELECT * FROM timeSeriesMetrics('default', 't');
--> m	counter	bytes	New
-- A bad row keeps out the whole insert.
INSERT INTO t (metric_name, tags, time_series) VALUES ('good', {}, [(1, 1)]), ('m', {'__name__': 'k'}, [(1, 1)]);
--! ILLEGAL_TIME_SERIES_TAGS
INSERT INTO t (tags, time_series) VALUES ({'a': 'k'}, [(1, 1)]);
--! ILLEGAL_TIME_SERIES_TAGS
INSERT INTO t (metric_name, tags, time_series) VALUES ('m', {'a': 'k', 'a': 'l'}, [(1, 1)]);
--! ILLEGAL_TIME_SERIES_TAGS
INSERT INTO t (metric_name, tags, time_series) VALUES ('m', {'': 'k'}, [(1, 1)]);
--! ILLEGAL_TIME_SERIES_TAGS
INSERT INTO t (type) VALUES ('gauge');
--! INCORRECT_DATA
SELECT count() FROM timeSeriesTags(t);
--> 2
SELECT * FROM t;
--! NOT_IMPLEMENTED
ALTER TABLE t ADD COLUMN x UInt8;
--! NOT_IMPLEMENTED
ALTER TABLE t MODIFY SETTING store_min_time_and_max_time = 0;
--! NOT_IMPLEMENTED
ALTER TABLE t MODIFY SETTING filter_by_min_time_and_max_time = 0;
-- A copy has tables of its own.
CREATE TABLE copy AS t;
INSERT INTO copy (metric_name, tags) VALUES ('c', {'job': 'y'});
-- differs: ClickHouse copies the tag's column, but not the setting that fills it.
SELECT metric_name, j FROM timeSeriesTags(copy);
--> c	y
DROP TABLE copy SYNC;
RENAME TABLE t TO u;
SELECT count() FROM timeSeriesSamples(u);
--> 3
TRUNCATE TABLE u;
SELECT (SELECT count() FROM timeSeriesSamples(u)), (SELECT count() FROM timeSeriesTags(u)), (SELECT count() FROM timeSeriesMetrics(u));
--> 0	0	0
DROP TABLE u SYNC;
SELECT count() FROM system.tables WHERE name LIKE '.inner%';
--> 0
-- Other types and identifiers.
CREATE TABLE a (time_series Array(Tuple(UInt32, Float32))) ENGINE = TimeSeries SETTINGS store_min_time_and_max_time = 0 TAGS INNER COLUMNS (id UInt64);
INSERT INTO a (metric_name, tags, time_series) VALUES ('m', {'a': 'b'}, [(7, 0.5)]);
SELECT *, toTypeName((id, timestamp, value)) FROM timeSeriesSamples(a);
--> 5566999769420128205	7	0.5	Tuple(UInt64, UInt32, Float32)
SELECT * FROM timeSeriesTags(a);
--> 5566999769420128205	m	{'a':'b'}	{}
CREATE TABLE g ENGINE = TimeSeries SAMPLES INNER COLUMNS (id UInt64);
ALTER TABLE g MODIFY SETTING id_generator = 'length(metric_name)';
INSERT INTO g (metric_name, tags, time_series) VALUES ('four', {}, [(8, 1)]);
SELECT id FROM timeSeriesSamples(g);
--> 4
CREATE TABLE b ENGINE = TimeSeries SETTINGS tags_to_columns = {'job': 'j'}, use_all_tags_column_to_generate_id = 0 DATA ENGINE = Memory TAGS INNER COLUMNS (id UInt128, size UInt8 DEFAULT length(tags));
INSERT INTO b (metric_name, tags, time_series) VALUES ('m', {'a': 'b', 'job': 'x'}, [('2024-01-01 00:00:00', 1)]);
SELECT * FROM timeSeriesTags(b);
--> 245688494376619231542857341983142491456	m	x	{'a':'b'}	2024-01-01 00:00:00.000	2024-01-01 00:00:00.000	1
-- A table that exists is neither emptied nor dropped.
CREATE TABLE samples (id FixedString(16), timestamp DateTime64(6), value Float64) ENGINE = MergeTree ORDER BY id;
CREATE TABLE c ENGINE = TimeSeries DATA samples;
INSERT INTO c (metric_name, time_series) VALUES ('m', [('2024-01-01 00:00:00.000001', 1)]);
TRUNCATE TABLE c;
DROP TABLE c SYNC;
SELECT hex(id), timestamp, value FROM samples;
--> 838DBB649F0570CEFAEAEBED615F36AC	2024-01-01 00:00:00.000001	1
SELECT * FROM timeSeriesTags(samples);
--! UNEXPECTED_TABLE_ENGINE
CREATE TABLE bad ENGINE = TimeSeries TAGS samples;
--! THERE_IS_NO_COLUMN
CREATE TABLE bad ENGINE = TimeSeries SAMPLES missing;
--! UNKNOWN_TABLE
CREATE TABLE bad ENGINE = TimeSeries SAMPLES samples TAGS INNER COLUMNS (id UInt64);
--! BAD_TYPE_OF_FIELD
CREATE TABLE bad ENGINE = TimeSeries TAGS INNER COLUMNS (id String);
--! BAD_TYPE_OF_FIELD
CREATE TABLE bad ENGINE = TimeSeries SAMPLES INNER COLUMNS (value String);
--! BAD_TYPE_OF_FIELD
CREATE TABLE bad (id UInt64) ENGINE = TimeSeries;
--! INCORRECT_QUERY
CREATE TABLE bad ENGINE = TimeSeries SETTINGS unknown = 1;
--! UNKNOWN_SETTING
