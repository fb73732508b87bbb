"""What is measured of a program that uses the library, and the goal for each cost."""

# Each table's title, and what its program calls.
FIND_ONLY, FINDER = "costs, find only", "costs, five calls"
TABLES = {FINDER: "five calls", FIND_ONLY: "`find` only"}

RELEASE_BUILD = "first release build"
DEBUG_BUILD = "first debug build"
REBUILD = "release rebuild after an edit"
CODE = "code added to the binary"
DEBUG_SEARCH = "searches in a debug build"

# Each cost's unit, and the most that it should be, in multiples of memchr's.
COSTS = {
    RELEASE_BUILD: ("s", 5),
    DEBUG_BUILD: ("s", 3),
    REBUILD: ("s", 1.5),
    CODE: ("kB", 4.5),
    DEBUG_SEARCH: ("s", 1),
}
