/** The tables of ProteoSign's test-dataset database. What they cannot hold goes into extra_options. */
export const CREATE_TABLES = `
  CREATE TABLE dataset (id INTEGER PRIMARY KEY AUTOINCREMENT, "desc" VARCHAR NOT NULL);
  CREATE TABLE files (id INTEGER PRIMARY KEY AUTOINCREMENT, file VARCHAR NOT NULL);
  CREATE TABLE dataset_files (id INTEGER PRIMARY KEY AUTOINCREMENT, dataset_id INTEGER, file_id INTEGER);
  CREATE TABLE param (id INTEGER PRIMARY KEY AUTOINCREMENT, selector VARCHAR NOT NULL);
  CREATE TABLE param_value (
    id INTEGER PRIMARY KEY AUTOINCREMENT, param_id INTEGER NOT NULL, value VARCHAR NOT NULL, dataset_id INTEGER NOT NULL);
  CREATE TABLE processed_files (id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR NOT NULL);
  CREATE TABLE experimental_structure (
    id INTEGER PRIMARY KEY AUTOINCREMENT, processed_file_id INTEGER NOT NULL, brep INTEGER NOT NULL, trep INTEGER NOT NULL,
    frac INTEGER NOT NULL, dataset_id INTEGER NOT NULL, used INTEGER, condition VARCHAR);
  CREATE TABLE extra_options (id SMALLINT, dataset_id SMALLINT, option TEXT, opt_value TEXT);
`;

/** The tables whose rows belong to one dataset. */
export const DATASET_TABLES = ['dataset_files', 'param_value', 'experimental_structure', 'extra_options'];

export const SELECTORS = {
  isProteomeDiscoverer: "input[name='exppddata']",
  description: "input[name='exptpoint']",
  filterOn: "input[name='expquantfilt']",
  filterLabel: "select[name='expquantfiltlbl']",
  isPeptideLevel: "input[name='expquantfiltprot']",
};

/** Our keys in extra_options that are not pairs of the parameters file. `copy` is followed by a file's name. */
export const OPTIONS = { session: 'Session', geneSets: 'Gene_Sets', truth: 'Truth', copy: 'Copy_Of_' };
