import Database from 'better-sqlite3'

/** Makes a database with a table of tickets: seven columns, two of them date-times. */
export function seedTickets(filename: string, rows: number): void {
  const sqlite = new Database(filename)
  sqlite.pragma('journal_mode = wal')
  sqlite.exec(`
    create table tickets (
      id integer primary key autoincrement,
      title varchar(200) not null,
      body text not null,
      status varchar(20) not null,
      points integer,
      created_at datetime not null,
      updated_at datetime not null
    );
    with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${rows})
    insert into tickets
      select n, 'Ticket number ' || n, 'Steps to reproduce, and what was expected of number ' || n,
        case n % 3 when 0 then 'open' when 1 then 'doing' else 'done' end, nullif(n % 13, 0),
        datetime(1700000000 + n * 7919 % ${rows} * 60, 'unixepoch'),
        datetime(1800000000 + n * 60, 'unixepoch')
      from numbers;
    create index tickets_created_at on tickets (created_at);
    create index tickets_status on tickets (status);
    create index tickets_points on tickets (points);
  `)
  sqlite.close()
}
