/** How a dialect's body differs from the native one. */
export interface BodyStyle {
  /** Another tool reads these files too: text is shielded from it, and `## Tracking` is ours. */
  shared?: boolean;
  /** Text always goes between markers, notes are comments, and our sections keep clear of text without markers. */
  marked?: boolean;
  /** The Final Summary comes first, where a pull request shows it. */
  summaryFirst?: boolean;
  /** A line that opens every description. */
  guard?: string;
}
