#!/usr/bin/env node
// Rewrites src/engine/clickhouse-settings.ts from real ClickHouse's system.settings.
import { writeFileSync } from 'node:fs';
import { openClickHouse } from './clickhouse.js';

/** Settings that choose how ClickHouse works, or unlock a feature, and never what a query gives. Model-labelled. */
const TUNING = [
  /^(optimize_|query_plan_|merge_tree_|parallel_|log_|memory_|min_|read_(?!overflow)|local_filesystem|remote_f)/,
  /^(allow_(experimental|suspicious|deprecated|nondeterministic|statistic|push_|introspection|custom_error|simdjson|execute_))/,
  /^(use_(skip|hedged|partition_|primary_key|top_k|concurrency|hash_table|join_|reader|statistics|async))/,
  /^(query_profiler|opentelemetry|trace_|jemalloc|os_|network_|metrics_|send_(logs|profile)|collect_hash|grace_hash)/,
  /^(join_(algorithm|runtime|to_sort|on_disk|output_by)|partial_merge_join|cross_(to_inner|join_min)|prefer_(ext|loc|glob))/,
  /^(group_by_two_level|aggregation_|low_cardinality_(max|use)|count_distinct_optim|convert_query_to_cnf|split_.*_final)/,
  /^(enable_(analyzer|optimize|early|memory_bound|vertical|join_|scalar_sub|software|parallel|producing|add_distinct))/,
  /^(max_(streams|untracked|size_to_prealloc|bytes(_ratio)?_before|rows_in_set_to_opt|partitions_per_insert|parser_back))/,
  /^(mutations_sync|alter_sync|lightweight_deletes_sync|fsync_|priority|workload|interactive_delay|calculate_text_stack)/,
  /^(correlated_subqueries_|parallelize_output|distributed_(aggregation_mem|foreground|background|ddl_)|database_atomic)/,
  /^(add_http_cors_header|async_insert|wait_for_async_insert|insert_deduplicate$|select_sequential_consistency)/,
  /threads?(_|$)|cache|buffer_size|block_(size|bytes)|prefetch|compil|prewhere|in_order|_independently|parallel_(pars|format|repl)/,
  /^(enable_(lazy_columns|shared_storage_snap)|serialize_query_plan|rewrite_in_to_join|execute_exists_as)/,
  /^(analyzer_inline_views|joined_block_split|allow_general_join|inject_random_order|multiple_joins_try|totals_auto_thr)/,
  /^(enable_time_time64_type|output_format_pretty_squash_max|input_format_(allow_seeks|json_ignore_unnecessary|values_accurate))/,
  /^(apply_(mutations_on_fly|patch_parts)|lightweight_delete_mode|alter_update_mode|update_(parallel|sequential)|mutations_)/,
  /^((exclude_)?materialize_(skip|statistics)|ignore_data_skipping|preferred_optimize_|max_projection_rows|allow_drop_detached)/,
  /^(replication_alter|database_replicated_|insert_keeper_|(parts|number_of_mutations)_to_delay|allow_asynchronous_read)/,
  // These allow what Millrace always reads.
  /^input_format_(tsv_crlf_end_of_line|csv_allow_(cr_end_of_line|whitespace_or_tab))/,
  /^(max_(ast_|analyze_depth)|short_circuit_function|use_(constant_folding|lightweight|variant_as))/,
  /^(timeout_before_checking|max_(execution_speed|(local|remote)_.*bandwidth|network_bandwidth))/,
  /^(storage_file_read_method|use_index_for_in|secondary_indices|async_(socket|query)|enable_sharing|remerge_sort)/,
];

const clickhouse = openClickHouse();
const { text } = clickhouse.run(
  'SELECT name, default, is_obsolete FROM system.settings ORDER BY name FORMAT JSONCompactEachRow',
);
clickhouse.close();

const lines = text
  .trim()
  .split('\n')
  .map((line) => {
    const [name, standard, obsolete] = JSON.parse(line);
    const tuning = obsolete || TUNING.some((pattern) => pattern.test(name));
    return tuning ? name : `${name}=${JSON.stringify(standard).slice(1, -1).replaceAll('`', '\\`')}`;
  });

writeFileSync(
  new URL('../src/engine/clickhouse-settings.ts', import.meta.url),
  `// Written by scripts/list-settings.js.

/** ClickHouse's settings, a line each. One that can change a result has its default after \`=\`. */
export const CLICKHOUSE_SETTINGS = \`${lines.join('\n')}\`;
`,
);
