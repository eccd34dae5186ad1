-- Text that would do harm as code is only data.
CREATE TABLE `'); process.exit() //` (`__proto__` String, `${x}\`` Int8, `*/ constructor` String DEFAULT '`; throw 1; `') ENGINE = Memory;
INSERT INTO `'); process.exit() //` (`__proto__`, `${x}\``) VALUES ('\'); process.exit() //', 1), ('`${process.exit()}`', 2), ('\n}\nthrow 1;\\', 3);
SELECT * FROM `'); process.exit() //` ORDER BY `${x}\`` FORMAT JSONEachRow;
--> {"__proto__":"'); process.exit() \/\/","${x}`":1,"*\/ constructor":"`; throw 1; `"}
--> {"__proto__":"`${process.exit()}`","${x}`":2,"*\/ constructor":"`; throw 1; `"}
--> {"__proto__":"\n}\nthrow 1;\\","${x}`":3,"*\/ constructor":"`; throw 1; `"}
SELECT `__proto__` AS `constructor`, count() AS `\n` FROM `'); process.exit() //` WHERE `__proto__` LIKE '%\'); process.exit() //%' OR `__proto__` IN ('`${process.exit()}`', '*/') GROUP BY 1 ORDER BY 1 FORMAT TSVWithNames;
--> constructor	\n
--> \'); process.exit() //	1
--> `${process.exit()}`	1
SELECT toString AS `"; lane.bound = 0; "` FROM (SELECT '</script>' || toString(number) AS toString FROM numbers(1));
--> </script>0
SELECT __proto__(1);
--! UNKNOWN_FUNCTION
SELECT constructor;
--! UNKNOWN_IDENTIFIER
SELECT * FROM __proto__;
--! UNKNOWN_TABLE
SELECT 1 SETTINGS __proto__ = 1;
--! UNKNOWN_SETTING
SELECT {__proto__:String};
--! UNKNOWN_QUERY_PARAMETER
