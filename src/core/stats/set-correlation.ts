// Apart from its test, so that the page can name it without loading the distributions.

/** Between any two genes of a set. It is cameraPR's default. */
export const SET_CORRELATION = 0.01;
