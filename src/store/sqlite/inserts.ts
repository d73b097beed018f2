/** For each table, the statement that stores a row given by column. */
export const INSERTS = {
  documents: `INSERT OR REPLACE INTO documents VALUES (
    :xui, :auid, :name, :revision, :etag, :modified, :size,
    :user_key, :name_key, :organisation_key, :group_key, :summary)`,
  revisions: 'INSERT INTO revisions VALUES (:xui, :auid, :name, :revision, :etag, :time, :author, :action, :body)',
  changes: `INSERT INTO changes VALUES (
    :sequence, :xui, :auid, :name, :revision, :etag, :previous_etag, :time, :author, :action)`,
} as const;
