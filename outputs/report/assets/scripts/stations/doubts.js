// What speaks against a station's value. Each test takes its row of the table "characteristic".

const DOUBTS = {
  rejected: {
    holds: (found) => Number.isFinite(found.rejected_p),
    mark: "fit rejected",
    sentence: (found) =>
      `The Anderson–Darling test rejects this fit (p = ${Number(found.rejected_p.toPrecision(2))}). ` +
      (found.rejected_p > 0.01 ? "One sound fit in twenty falls below 0.05 by chance. " : "") +
      "Compare the plot's most extreme points with its line.",
  },
  record: {
    holds: (found) => found.lost_record > 0,
    mark: "record left out",
    sentence: () =>
      "The station's most extreme observation lies in a poorly observed block and is not fitted, so this value " +
      "may be too mild. See the blocks left out, below.",
  },
};

const doubtsOf = (found) => (found ? Object.values(DOUBTS).filter(({ holds }) => holds(found)) : []);
const doubtMarks = (found) => doubtsOf(found).map(({ mark }) => [" ", html("span", { class: "flag" }, mark)]);

/** The choices under "Show" in the list of stations. */
const STATION_FILTERS = {
  all: () => true,
  doubts: (found) => doubtsOf(found).length > 0,
  rejected: (found) => found && DOUBTS.rejected.holds(found),
  record: (found) => found && DOUBTS.record.holds(found),
  dropped: (found) => found?.n_dropped > 0,
  missing: (found) => !Number.isFinite(found?.value),
};
