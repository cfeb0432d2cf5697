BEGIN TRANSACTION;
CREATE TABLE answers (team INTEGER NOT NULL REFERENCES teams ON DELETE CASCADE, lesson TEXT, step INTEGER, is_right INTEGER, PRIMARY KEY (team, lesson, step));
INSERT INTO "answers" VALUES(1,'built-in/stress-numbers.toml',0,1);
CREATE TABLE classes (code TEXT PRIMARY KEY, key TEXT UNIQUE, exercise TEXT, round INTEGER, is_solo INTEGER, expires REAL);
INSERT INTO "classes" VALUES('7M79G','WX6V-C7HR-T8CM','format = 1
title = "A made-up run"
briefing = "Keep the bank open."
debriefing = "It was a run."
days = 60
rounds = [20]
bank = { forced_sales = false, bond_fraction = 0 }
levers = { sell_bonds = 120 }
stress = [{ day = 21, stressed_duration = 20 }]
news = [{ day = 20, text = "There are queues." }]
',2,0,100000000000.0);
CREATE TABLE decisions (team INTEGER NOT NULL REFERENCES teams ON DELETE CASCADE, day INTEGER, levers TEXT, PRIMARY KEY (team, day));
INSERT INTO "decisions" VALUES(1,0,'{"sell_bonds": 30}');
CREATE TABLE lessons (code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, name TEXT, page TEXT, title TEXT, steps INTEGER, PRIMARY KEY (code, name));
INSERT INTO "lessons" VALUES('7M79G','built-in/stress-numbers.toml','stress','Work out a run by hand',3);
CREATE TABLE players (code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, browser TEXT, team INTEGER NOT NULL REFERENCES teams ON DELETE CASCADE, PRIMARY KEY (code, browser));
INSERT INTO "players" VALUES('7M79G','beda14763de0969a064921bfd97d425e109d47e21dd6085bd86f2e89f91cfae6',1);
CREATE TABLE teachers (code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, browser TEXT, PRIMARY KEY (code, browser));
INSERT INTO "teachers" VALUES('7M79G','1057a9604e04b274da5a4de0c8f4b4868d9b230989f8c8c6a28221143cc5a755');
CREATE TABLE teams (id INTEGER PRIMARY KEY AUTOINCREMENT, code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE, name TEXT, folded TEXT, key TEXT UNIQUE, UNIQUE (code, folded));
INSERT INTO "teams" VALUES(1,'7M79G','Owls','owls','PUAX-PRQD-FB7Y');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('teams',1);
COMMIT;
PRAGMA user_version = 1;
