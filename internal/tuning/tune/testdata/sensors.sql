-- A load for sqlite3: fill, index, group, update, delete and vacuum a table of readings.
CREATE TABLE reading(id INTEGER PRIMARY KEY, sensor TEXT, at INTEGER, value REAL, note TEXT);
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
INSERT INTO reading(sensor, at, value, note)
SELECT 'sensor-' || (i * 7919 % 200), i * 15, (i * 31 % 1000) / 10.0, printf('%.*c', i * 13 % 120, 'x') FROM n;
CREATE INDEX by_sensor ON reading(sensor, at);
SELECT sensor, count(*), avg(value) FROM reading GROUP BY sensor ORDER BY 3 DESC LIMIT 5;
UPDATE reading SET note = note || ' checked' WHERE id % 3 = 0;
DELETE FROM reading WHERE id % 5 = 0;
SELECT length(group_concat(note)) FROM reading WHERE sensor = 'sensor-7';
VACUUM;
