import type { ComponentChildren } from "preact";
import { Empty } from "./placeholders.tsx";

export interface Column<Row> {
  readonly title: string;
  /** `numeric` aligns right, and `wide-only` leaves the column out on a narrow screen. */
  readonly class?: string;
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly empty: ComponentChildren;
  rowKey(row: Row): string | number;
  rowClass?(row: Row): string;
}

export function Table<Row>({ label, columns, rows, empty, rowKey, rowClass }: TableProps<Row>) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <table class="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column.title} scope="col" class={column.class}>
              {column.title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={rowKey(row)} class={rowClass?.(row)}>
            {columns.map((column) => (
              <td key={column.title} class={column.class}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
