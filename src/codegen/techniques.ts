/** The techniques of code generation. Each is a setting, so that what it is worth can be measured. None changes an answer. */
export const TECHNIQUES = {
  compile_selection_vectors: true,
  compile_vector_filters: true,
  compile_value_ranges: true,
  compile_dictionary_codes: true,
  compile_dictionary_memos: true,
  compile_direct_grouping: true,
  compile_group_memos: true,
  compile_rank_sorting: true,
  compile_inline_functions: true,
  compile_inline_aggregates: true,
  compile_column_forwarding: true,
  compile_private_kernels: true,
};

export type Techniques = Readonly<typeof TECHNIQUES>;

export interface GeneratorOptions {
  readonly techniques: Techniques;
  /** The most that a lane may set aside for an array of groups. */
  readonly arrayBytes?: number;
  /** Lets a scan convert strings only for the rows that pass its filters. */
  readonly defersStrings?: boolean;
  /** Counts the rows of the steps that are `tallied`. */
  readonly tallies?: boolean;
  /** Names the plan's steps in comments. */
  readonly annotated?: boolean;
}
