/** What `--help` prints for each command. */

const STATEMENTS = `  -q, --query SQL          Statements to run, separated by semicolons
      --queries-file PATH  Statements from a file`;

const OUTPUT = `  -f, --format NAME        Output format: PrettyCompact on a terminal, otherwise TabSeparated
  -t, --time               Print each statement's seconds to standard error
      --progress           Show a progress bar on standard error`;

const INPUT = `      --input-format NAME  Format of standard input; detected if not given
  -S, --structure COLUMNS  Its columns, as in 'id UInt32, name String'; inferred if not given
  -F, --file PATH          Read the table \`table\` from a file instead
      --external --file PATH|- [--name NAME] [--format NAME] --structure COLUMNS|--types TYPES
                           A file or standard input as a temporary table; by default _data, in TabSeparated
      --path FOLDER        Keep tables in this folder, and use those that it has
      --cache-size BYTES   The most memory for columns read from there
      --remote-cache-path FOLDER, --remote-cache-size BYTES
                           Where to keep what is read from S3 and web servers, and how much`;

const VALUES = `      --param_NAME VALUE   The value of {NAME:Type}
      --SETTING VALUE      Any setting, such as --execution_mode compiled`;

export const USAGES = {
  local: `Usage: millrace [options]             Start the shell
       millrace -q SQL [options]      Run statements
       millrace COMMAND [options]     See millrace COMMAND --help

Runs ClickHouse SQL over files. Standard input is the table \`table\`.

Commands:
  server   Serve a database over ClickHouse's HTTP and native protocols
  client   Run statements, or the shell, on such a server
  compare  Run a query compiled and interpreted, and show times and differences
  compile  Turn a .sql file into a typed JavaScript module
  run      Run a query of such a module on a database's tables

Options:
${STATEMENTS}
${OUTPUT}
${INPUT}
${VALUES}
      --history_file PATH  The shell's history; by default ~/.millrace_history
  -h, --help               Print this
  -V, --version            Print the version

Example:
  millrace -q "SELECT city, count() FROM file('orders.csv') GROUP BY city"
`,

  server: `Usage: millrace server [options]

Serves a database over ClickHouse's HTTP and native protocols, until SIGTERM or Ctrl+C.
An option overrides the configuration.

  -C, --config-file PATH        In ClickHouse's XML or YAML; it is read again when it changes
      --path FOLDER             Keep tables and users in this folder; without one, all is lost at the end
      --cache-size BYTES        The most memory for columns read from there
      --user_files_path FOLDER  The files that queries may reach; by default user_files in that folder
      --listen_host ADDRESS     By default, only this machine can connect
      --http_port PORT          By default 8123; 0 chooses a free one
      --tcp_port PORT           The native protocol; by default 9000, unless an HTTP port is given
      --mysql_port PORT, --postgresql_port PORT
                                For the clients of MySQL and PostgreSQL; by default none
      --https_port PORT, --tcp_port_secure PORT
                                These need a certificate in the configuration
`,

  client: `Usage: millrace client [options]

Runs statements, or the shell, on a Millrace or ClickHouse server. Standard input is the rows of an INSERT that has none.

      --host NAME          By default localhost
      --port PORT          By default 9000, or with --secure 9440
      --secure             Connect with TLS
      --user NAME, --password TEXT
                           By default CLICKHOUSE_USER and CLICKHOUSE_PASSWORD, or the user default
      --database NAME
      --external --file PATH|- [--name NAME] [--format NAME] --structure COLUMNS|--types TYPES
                           Send a file or standard input as a temporary table
${STATEMENTS}
${OUTPUT}
${VALUES}
`,

  compare: `Usage: millrace compare -q SQL [options]

Runs each SELECT compiled and interpreted, and prints the time of each stage. If the rows differ, it names the
first step of the plan whose output does, and exits with 1. Other statements are just run.

${STATEMENTS}
      --json               Print a line of JSON for each query
${INPUT}
${VALUES}
`,

  compile: `Usage: millrace compile FILE.sql --out FOLDER [options]

Turns schemas and named queries into FOLDER/FILE.mjs, which imports nothing, and its types, FOLDER/FILE.d.mts.

  -o, --out FOLDER         Where to write
      --minify             Make the module smaller
      --keep-source        Also write the generated code with its comments, to FOLDER/FILE.source/
      --int64 FORM         How 64-bit integers are given: bigint (the default), number or string
  -w, --watch              Compile again whenever the file changes

Example of FILE.sql:
  CREATE TABLE flights (origin String, delay Int32) ENGINE = Memory;

  -- name: lateByOrigin
  SELECT origin, count() AS n FROM flights WHERE delay > {late:Int32} GROUP BY origin;
`,

  run: `Usage: millrace run MODULE.mjs [QUERY] [options]

Runs a query that millrace compile made, on the tables of --path or those that the statements make first.
QUERY may be left out if the module has only one.

${STATEMENTS}
${OUTPUT}
${INPUT}
${VALUES}
`,
};

export type Command = keyof typeof USAGES;
