export const PROJECT_EXTENSION = '.proteosign';
/** A project file's first member. */
export const PROJECT_MANIFEST = 'proteosign-project.json';
