-- Compile with: millrace compile examples/trips.sql --out examples/generated

CREATE TABLE trips (origin String, minutes Int32, member Bool) ENGINE = Memory;

-- name: busiestOrigins
SELECT origin, count() AS trips, sum(minutes) / trips AS meanMinutes
FROM trips
WHERE minutes >= {least:Int32}
GROUP BY origin
ORDER BY trips DESC, origin;
