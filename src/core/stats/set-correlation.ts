// In a file of its own, so that the page can quote it without loading the distributions that rank-sum.ts needs.

/** The correlation assumed between any two genes of a set: the default of limma's cameraPR. */
export const SET_CORRELATION = 0.01;
