// A thin layer over sql.js. Values always go in as parameters, and names as quoted identifiers.

import type { Database, SqlJsStatic, SqlValue } from 'sql.js';
import { fail } from '../../../common/problems.ts';
import { CREATE_TABLES, DATASET_TABLES } from './schema.ts';

export interface QueryResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export class DatasetDatabase {
  private readonly database: Database;

  /** With no bytes, a new database. */
  constructor(sql: SqlJsStatic, bytes?: Uint8Array) {
    this.database = new sql.Database(bytes);
    if (!bytes) this.database.run(CREATE_TABLES);
    this.checkTables();
  }

  checkTables(): void {
    let tables: string[] = [];
    try {
      tables = this.tables();
    } catch {
      // Not SQLite at all, which is reported like a database that lacks the tables.
    }
    const missing = ['dataset', 'files', 'param', 'processed_files', ...DATASET_TABLES].find(
      (name) => !tables.includes(name),
    );
    if (missing)
      fail({
        message: `A dataset database needs the table ${missing}.`,
        remedy: "Use ProteoSign's testdatadb, or one made by proteosign db import.",
      });
  }

  tables(): string[] {
    return this.rows(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%' ORDER BY name",
    ).map(([name]) => name);
  }

  /** Runs any number of statements, and gives the rows of each that has columns. Every cell comes as text. */
  query(text: string, parameters: readonly SqlValue[] = []): QueryResult[] {
    const results: QueryResult[] = [];
    try {
      for (const statement of this.database.iterateStatements(text)) {
        statement.bind([...parameters]);
        const rows: string[][] = [];
        while (statement.step()) rows.push(statement.get().map((cell) => String(cell ?? '')));
        if (statement.getColumnNames().length > 0)
          results.push({ columns: statement.getColumnNames(), rows });
      }
    } catch (error) {
      fail({
        message: `SQLite refused: ${error instanceof Error ? error.message : String(error)}.`,
        remedy: 'The database was left as it was.',
      });
    }
    return results;
  }

  rows(text: string, parameters?: readonly SqlValue[]): QueryResult['rows'] {
    return this.query(text, parameters)[0]?.rows ?? [];
  }

  /** Returns the new row's id. */
  insert(table: string, values: Readonly<Record<string, SqlValue>>): number {
    const columns = Object.keys(values);
    this.query(
      `INSERT INTO ${identifier(table)} (${columns.map(identifier).join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`,
      Object.values(values),
    );
    return Number(this.rows('SELECT last_insert_rowid()')[0][0]);
  }

  bytes(): Uint8Array {
    return this.database.export();
  }
}
