/* Scout: vectorised, exact substring search. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * The haystack comes first. Lengths and offsets count units: bytes, unless the name says otherwise.
 * A pointer may be null if its length is zero. An empty needle matches at every offset from 0 to
 * the haystack's length.
 *
 * A haystack and a needle must be aligned for their unit, readable for their whole length, even
 * after a match, and unchanged until the call returns. Nothing outside them is read.
 *
 * Every search takes linear time and may run on any thread. Only those for a list of needles allocate.
 */
#ifndef SCOUT_H
#define SCOUT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With libc's signatures: each returns a pointer to the match, or NULL. */

/* The first match. An empty needle gives `haystack`. */
void *scout_memmem(const void *haystack, size_t haystack_len, const void *needle, size_t needle_len);
/* The last match. An empty needle gives the haystack's end. */
void *scout_memrmem(const void *haystack, size_t haystack_len, const void *needle, size_t needle_len);

/* The first match in a NUL-terminated string. The time depends on where the match is, not on how
 * much follows it, nor on how much longer than the haystack the needle is.
 * Neither pointer may be null. */
char *scout_strstr(const char *haystack, const char *needle);
/* The same, with A to Z equal to a to z, whatever the locale. */
char *scout_strcasestr(const char *haystack, const char *needle);
wchar_t *scout_wcsstr(const wchar_t *haystack, const wchar_t *needle);

/* The first and the last byte that equals `(unsigned char)byte`. All `len` bytes must be readable.
 * C11's memchr asks less, as it stops at the first match: do not pass a length that is too large,
 * such as SIZE_MAX, because the byte is sure to occur. */
void *scout_memchr(const void *haystack, int byte, size_t len);
void *scout_memrchr(const void *haystack, int byte, size_t len);

/* The first byte of `string` that is one of `members`. Both end at a NUL, which is never a member,
 * and neither may be null. The time depends on where the answer is, not on how much follows it. */
char *scout_strpbrk(const char *string, const char *members);
/* The same for the length of the longest prefix that has only members, and that has none. */
size_t scout_strspn(const char *string, const char *members);
size_t scout_strcspn(const char *string, const char *members);

/* With offsets. `find` gives the first match and `rfind` the last, or SCOUT_NOT_FOUND.
 * `count` gives the number of matches that do not overlap. */

#define SCOUT_NOT_FOUND SIZE_MAX

size_t scout_find(const void *haystack, size_t haystack_len, const void *needle, size_t needle_len);
size_t scout_rfind(const void *haystack, size_t haystack_len, const void *needle, size_t needle_len);
size_t scout_count(const void *haystack, size_t haystack_len, const void *needle, size_t needle_len);

size_t scout_find_u16(const uint16_t *haystack, size_t haystack_len, const uint16_t *needle, size_t needle_len);
size_t scout_rfind_u16(const uint16_t *haystack, size_t haystack_len, const uint16_t *needle, size_t needle_len);
size_t scout_count_u16(const uint16_t *haystack, size_t haystack_len, const uint16_t *needle, size_t needle_len);

size_t scout_find_u32(const uint32_t *haystack, size_t haystack_len, const uint32_t *needle, size_t needle_len);
size_t scout_rfind_u32(const uint32_t *haystack, size_t haystack_len, const uint32_t *needle, size_t needle_len);
size_t scout_count_u32(const uint32_t *haystack, size_t haystack_len, const uint32_t *needle, size_t needle_len);

/* A set of 0 to 256 bytes, of which NUL may be one. Threads may share one until it is freed. */
typedef struct scout_byte_set scout_byte_set;

/* A flag, for `scout_byte_set_new` alone: the set is of all bytes but those given. */
#define SCOUT_COMPLEMENT 8u

/* Keeps no pointer to `members`. Returns NULL if memory runs out, or if `flags` has any other bit. */
scout_byte_set *scout_byte_set_new(const void *members, size_t members_len, unsigned flags);
/* Does nothing if `set` is null. */
void scout_byte_set_free(scout_byte_set *set);

/* The offset of the first or last member, or SCOUT_NOT_FOUND, and the number of bytes that are
 * members. `set` may not be null. */
size_t scout_byte_set_find(const scout_byte_set *set, const void *haystack, size_t haystack_len);
size_t scout_byte_set_rfind(const scout_byte_set *set, const void *haystack, size_t haystack_len);
size_t scout_byte_set_count(const scout_byte_set *set, const void *haystack, size_t haystack_len);

/* A needle of bytes, prepared for many searches. Threads may share one until it is freed. */
typedef struct scout_finder scout_finder;

/* A flag: makes A to Z equal a to z. */
#define SCOUT_IGNORE_ASCII_CASE 1u

/* Copies the needle. Returns NULL if memory runs out, or if `flags` has any other bit. */
scout_finder *scout_finder_new(const void *needle, size_t needle_len, unsigned flags);
/* Does nothing if `finder` is null. */
void scout_finder_free(scout_finder *finder);

/* As `scout_find`, `scout_rfind` and `scout_count`. `finder` may not be null. */
size_t scout_finder_find(const scout_finder *finder, const void *haystack, size_t haystack_len);
size_t scout_finder_rfind(const scout_finder *finder, const void *haystack, size_t haystack_len);
size_t scout_finder_count(const scout_finder *finder, const void *haystack, size_t haystack_len);

/* A list of needles, prepared for searches that find any of them in one pass. Threads may share one
 * until it is freed, and the child of a fork may go on using it. A search may allocate to be faster.
 * If there is no memory, it goes on without: its answer is the same, but its time may not be linear. */
typedef struct scout_multi scout_multi;

/* The bytes from `start` up to `end` match the needle at index `needle`: the first of any equal. */
typedef struct scout_match {
    size_t start, end, needle;
} scout_match;

/* Further flags, for lists alone. */

/* Which texts are equal. These read UTF-8, and a match may then differ in length from its needle. */
/* Ignores case by Unicode's simple folding. */
#define SCOUT_IGNORE_CASE 2u
/* Ignores case by Unicode's full folding, under which a sharp s also equals `ss`. */
#define SCOUT_FULL_CASE_FOLDING 0x10u
/* Makes canonically equivalent text equal. */
#define SCOUT_NORMALIZE 0x20u
/* The same, and ignores the marks U+0300 to U+036F and the stroke of a Latin letter. */
#define SCOUT_IGNORE_ACCENTS 0x40u

/* Keeps only matches with no letter, digit or `_` of any script just before or after them. A mark
 * belongs to the character before it. */
#define SCOUT_WHOLE_WORDS 4u
/* Other rules for whole words, of which one may be given, with or without SCOUT_WHOLE_WORDS. */
/* Only ASCII letters, digits and `_` are in words. */
#define SCOUT_ASCII_WORDS 0x80u
/* Each character of Han, kana, Hangul, Thai, Lao, Khmer or Myanmar is a word of its own. */
#define SCOUT_UNSPACED_WORDS 0x100u

/* Where occurrences overlap, the match is the leftmost, and of those the longest. One of these may
 * be given instead. */
/* The leftmost, and of those the earliest in the list. */
#define SCOUT_LEFTMOST_FIRST 0x200u
/* Occurrences that share a byte are one match, which names the longest needle at its start. */
#define SCOUT_MERGED 0x400u

/* Makes `scout_multi_each_overlapping` visit each of equal needles, in the order of the list. */
#define SCOUT_KEEP_DUPLICATES 0x800u

/* Copies `count` needles, whose lengths are in `lens`. Returns NULL if a needle is empty or has only
 * ignored accents, if there are over 50 million or they hold over 1 GiB, if `flags` has an unknown bit
 * or two that contradict each other, or if memory runs out. The cause is then written to `error`,
 * unless that is null, as a string cut to fit `error_size` bytes. */
scout_multi *scout_multi_new(const char *const *needles, const size_t *lens, size_t count, unsigned flags,
                             char *error, size_t error_size);
/* The same, for whole words that the characters of `mid_word` join where they stand between word
 * characters. With ".-", `a.example` is in "see a.example." but not in "x-a.example". It also fails
 * if that string is not ASCII. If it is null or empty, this is `scout_multi_new`. */
scout_multi *scout_multi_new_with_mid_word(const char *const *needles, const size_t *lens, size_t count,
                                           unsigned flags, const char *mid_word, char *error, size_t error_size);
/* Does nothing if `multi` is null. No other function takes a null `multi`. */
void scout_multi_free(scout_multi *multi);
/* The bytes of memory that it holds. That grows if a text calls for an automaton. */
size_t scout_multi_memory_usage(const scout_multi *multi);

/* Returns 1 if there is a match, and else 0. Writes the first to `first` unless that is null. */
int scout_multi_find(const scout_multi *multi, const void *haystack, size_t haystack_len, scout_match *first);
/* The number of matches that `scout_multi_each` visits. */
size_t scout_multi_count(const scout_multi *multi, const void *haystack, size_t haystack_len);

/* Returns 0 for the search to go on. It must return: no longjmp and no exception. */
typedef int (*scout_visitor)(const scout_match *match, void *context);

/* Visits the matches that do not overlap: the first, and so on from its end.
 * Returns the value that stopped the search, or 0. `visit` may not be null. */
int scout_multi_each(const scout_multi *multi, const void *haystack, size_t haystack_len,
                     scout_visitor visit, void *context);
/* The same for every occurrence of every needle, by start and then longest first. */
int scout_multi_each_overlapping(const scout_multi *multi, const void *haystack, size_t haystack_len,
                                 scout_visitor visit, void *context);

/* Text that Scout appends to, and grows as needed. Start with all members zero. After a call that
 * succeeds, `bytes` has `len` bytes and then a NUL. You may change those bytes, and lower `len`: at 0,
 * the memory is used again. Leave `bytes` and `capacity` as they are. */
typedef struct scout_buffer {
    char *bytes;
    size_t len, capacity;
} scout_buffer;

/* Frees `bytes`, which `free` must not be given, and zeroes the members. Does nothing if `buffer` is null. */
void scout_buffer_free(scout_buffer *buffer);

/* A list of needles and their replacements. It replaces the matches that `scout_multi_each` visits. */
typedef struct scout_replacer scout_replacer;

/* Copies `count` replacements, whose lengths are in `lens`: one for all needles, or one for each.
 * `multi` may be freed afterwards. Returns NULL for any other count, or if memory runs out, and
 * writes the cause as `scout_multi_new` does. */
scout_replacer *scout_replacer_new(const scout_multi *multi, const char *const *replacements, const size_t *lens,
                                   size_t count, char *error, size_t error_size);
/* Does nothing if `replacer` is null. No other function takes a null `replacer`. */
void scout_replacer_free(scout_replacer *replacer);

/* The next three append to `output`, which may not be null, nor hold the text that is given. They
 * return 0, or -1 if memory runs out, in which case `output` keeps the text that it had. */

/* Appends `haystack` with each match replaced. Threads may share a replacer for this alone. */
int scout_replacer_replace(const scout_replacer *replacer, const void *haystack, size_t haystack_len,
                           scout_buffer *output);
/* Takes the next chunk of a stream, and holds back only text that may still be part of a match. The
 * whole output does not depend on where chunks are cut. Once a push has failed, text is lost, so
 * the stream's later pushes and its finish fail too. */
int scout_replacer_push(scout_replacer *replacer, const void *chunk, size_t chunk_len, scout_buffer *output);
/* Appends what was held back. Even if it fails, the next push starts a new stream. */
int scout_replacer_finish(scout_replacer *replacer, scout_buffer *output);

#ifdef __cplusplus
}
#endif

#endif
