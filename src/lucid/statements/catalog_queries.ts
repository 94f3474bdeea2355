import type { Syntax } from './tokens.js'

/**
 * One fact about a table, view or routine.
 *
 * | `kind`      | `detail`                                                                 |
 * | ----------- | ------------------------------------------------------------------------ |
 * | `table`     | Nothing. `extra` may be `restricted` or `unlockable`, for this role      |
 * | `key`       | A column of the primary key. `extra` is `auto` if the database counts it |
 * | `generated` | A column that the database computes                                      |
 * | `view`      | Text that names what it stands for. Also a table's partitions            |
 * | `policy`    | Text that names what decides which of its rows are visible               |
 * | `trigger`   | Text that names what a write to it also writes                           |
 * | `routine`   | Its source                                                               |
 * | `reference` | A foreign key's column. `extra` is the JSON of a `ReferenceFact`         |
 */
export interface Fact {
  kind: 'table' | 'key' | 'generated' | 'view' | 'policy' | 'trigger' | 'routine' | 'reference'
  name: string
  detail: string | null
  extra: string | null
}

/** The parent's column is null if it is the primary key. The rules are spelled as in SQL. */
export type ReferenceFact = [
  parent: string,
  column: string | null,
  onDelete: string,
  onUpdate: string,
  /** Null if the database does not enforce it. */
  constraint: [id: string | number, table: TableFact, parent: TableFact, column: string] | null,
]

/** A table by its exact name. A partition is given as the table that it is part of. */
export type TableFact = [name: string, schema: string, needsNoSchema: boolean | 0 | 1]

const HEADINGS = 'select null as kind, null as name, null as detail, null as extra where 1 = 0'

// A virtual table's module may not be loaded, and then it cannot be described.
const SQLITE_TABLES = `(select name from sqlite_master
  where type = 'table' and sql not like 'create virtual%') t`

const SQLITE = `${HEADINGS}
  union all select type, tbl_name, substr(sql, iif(type = 'trigger', instr(lower(sql), 'begin'), 1)), null
    from sqlite_master where type <> 'index'
  union all select iif(c.pk, 'key', 'generated'), t.name, c.name, iif(lower(c.type) = 'integer', 'auto', null)
    from ${SQLITE_TABLES}, pragma_table_xinfo(t.name) c where c.pk or c.hidden
  union all select 'reference', t.name, f."from", json_array(f."table", f."to", f.on_delete, f.on_update,
      iif((select foreign_keys from pragma_foreign_keys), json_array(f.id,
        json_array(t.name, 'main', 1), json_array(f."table", 'main', 1),
        coalesce(f."to", (select name from pragma_table_info(f."table") where pk = f.seq + 1))), null))
    from ${SQLITE_TABLES}, pragma_foreign_key_list(t.name) f`

const pgRule = (column: string) =>
  `case ${column} when 'c' then 'cascade' when 'n' then 'set null' when 'd' then 'set default' else '' end`

const pgTable = (oid: string) =>
  `(select json_build_array(c.relname, n.nspname, pg_table_is_visible(c.oid))
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.oid = coalesce(pg_partition_root(${oid}), ${oid}))`

// `pg_depend` tells what a view reads without the locks that `pg_get_viewdef` would wait for.
const POSTGRES = `with
  spaces as (select oid from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'),
  tables as (select oid, relname::text as name, relkind, relrowsecurity from pg_class
    where relkind in ('r', 'p', 'v', 'm', 'f') and relnamespace in (select oid from spaces)),
  routines as (select oid, proname::text as name, prosrc from pg_proc p
    where pronamespace in (select oid from spaces)
    and not exists (select from pg_depend where objid = p.oid and deptype = 'e')),
  uses as (select objid, quote_ident(name) as name from pg_depend
    join (select oid, name from tables union all select oid, name from routines) o on o.oid = refobjid)
  select 'table' as kind, name, null as detail,
      case when relrowsecurity or not has_table_privilege(oid, 'select') then 'restricted'
        when not has_any_column_privilege(oid, 'update') then 'unlockable' end as extra from tables
  union select 'routine', name, prosrc, null from routines
  union select 'routine', r.name, u.name, null from routines r join uses u on u.objid = r.oid
  union select 'view', t.name, u.name, null from tables t
    join pg_rewrite r on r.ev_class = t.oid and t.relkind = 'v' join uses u on u.objid = r.oid
  union select 'view', t.name, quote_ident(c.name), null from tables t
    join pg_inherits i on i.inhparent = t.oid join tables c on c.oid = i.inhrelid
  union select 'policy', t.name, u.name, null from tables t
    join pg_policy p on p.polrelid = t.oid join uses u on u.objid = p.oid and u.name <> quote_ident(t.name)
  union select 'trigger', t.name, quote_ident(p.proname) || ' ' || encode(g.tgargs, 'escape'), null from tables t
    join pg_trigger g on g.tgrelid = t.oid and not g.tgisinternal join pg_proc p on p.oid = g.tgfoid
  union select 'generated', t.name, a.attname::text, null from tables t
    join pg_attribute a on a.attrelid = t.oid and a.attgenerated <> ''
  union select 'key', t.name, a.attname::text, case when a.atthasdef or a.attidentity <> '' then 'auto' end
    from tables t join pg_constraint k on k.conrelid = t.oid and k.contype = 'p'
    join pg_attribute a on a.attrelid = t.oid and a.attnum = any(k.conkey)
  union select 'reference', t.name, a.attname::text,
      json_build_array(p.name, b.attname, ${pgRule('k.confdeltype')}, ${pgRule('k.confupdtype')},
        json_build_array(k.oid, ${pgTable('t.oid')}, ${pgTable('p.oid')}, b.attname))::text
    from tables t join pg_constraint k on k.conrelid = t.oid and k.contype = 'f'
    join tables p on p.oid = k.confrelid cross join unnest(k.conkey, k.confkey) as pair(own, parent)
    join pg_attribute a on a.attrelid = t.oid and a.attnum = pair.own
    join pg_attribute b on b.attrelid = p.oid and b.attnum = pair.parent`

// The tables of `information_schema` differ in collation, so they cannot be in one union.
const MYSQL = [
  `select 'table' as kind, table_name as name
    from information_schema.tables where table_schema = database()`,
  `select 'view' as kind, table_name as name, view_definition as detail
    from information_schema.views where table_schema = database()`,
  `select 'trigger' as kind, event_object_table as name, action_statement as detail
    from information_schema.triggers where event_object_schema = database()`,
  `select 'routine' as kind, routine_name as name, routine_definition as detail
    from information_schema.routines where routine_schema = database()`,
  `select if(column_key = 'PRI', 'key', 'generated') as kind, table_name as name, column_name as detail,
      if(extra like '%auto_increment%', 'auto', null) as extra
    from information_schema.columns
    where table_schema = database() and (column_key = 'PRI' or generation_expression <> '')`,
  `select 'reference' as kind, k.table_name as name, k.column_name as detail,
      concat(json_array(k.referenced_table_name, k.referenced_column_name, r.delete_rule, r.update_rule,
        json_array(k.constraint_name, json_array(k.table_name, k.table_schema, 1),
          json_array(k.referenced_table_name, k.referenced_table_schema, k.referenced_table_schema = k.table_schema),
          k.referenced_column_name))) as extra
    from information_schema.key_column_usage k join information_schema.referential_constraints r
      on r.constraint_name = k.constraint_name and r.table_name = k.table_name
    where k.table_schema = database() and r.constraint_schema = database()
      and k.referenced_table_name is not null`,
]

/** The queries that list a database's facts. */
export const CATALOG_QUERIES: Record<Syntax, string[]> = {
  sqlite: [SQLITE],
  postgres: [POSTGRES],
  mysql: MYSQL,
}
