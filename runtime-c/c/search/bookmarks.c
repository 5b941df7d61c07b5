/* The values of an open search must not depend on when they are read.
 *
 * So it leaves a *bookmark* between two runs. While one lives, the computation outside keeps a trail even if it has no
 * choice point, and the bookmark has an entry there. What the outside has chosen or bound since that entry is *hidden*
 * from the search when it goes on. */
#include "search/reach.h"
#include "search/search.h"

/* A walk over fewer nodes would seldom get to its end. */
#define LEAST_WALK 256

typedef struct {
  Word header;
  /* Whether its entry is still on the trail. */
  Value is_trailed;
  /* What flc_undisturbed was outside. It is FALSE once anything is hidden, as the outside may go on to use that. */
  Value undisturbed;
  Value search;
} Bookmark;

Word flc_undisturbed;
static size_t bookmarks;
static Words cells;

static void drop_bookmark(Value unused) {
  (void)unused;
  if (--bookmarks == 0) flc_settled_choice = flc_base_choice;
}

Value flc_new_bookmark(Value search) {
  static Word stamps;
  if (!flc_undisturbed) flc_undisturbed = ++stamps;
  Bookmark *bookmark = (Bookmark *)flc_allocate(sizeof *bookmark / sizeof(Word));
  Value undisturbed = search != NIL && AS(Search, search)->hiding_work == FALSE ? small((int64_t)flc_undisturbed) : FALSE;
  *bookmark = (Bookmark){data_header(LABEL_INTERNAL, 3), FALSE, undisturbed, search};
  flc_trail((Word *)bookmark);
  bookmark->is_trailed = TRUE;
  bookmarks++;
  flc_when_dead((Value)bookmark | TAG_FIRST, drop_bookmark, UNIT);
  flc_settled_choice = NULL;
  flc_boundary = flc_floor = flc_heap;
  return (Value)bookmark | TAG_FIRST;
}

/* The change is of a bookmark, and changes nothing. */
Value flc_keep_hideable(Value hidden) {
  Value bookmark = flc_new_bookmark(NIL);
  return NEW(Changes, {bookmark, node_of(bookmark)[0], TRUE}, hidden);
}

static void swap(Value cell) {
  flc_swap(&AS(Changes, cell)->change);
  if (node_of(cell) < flc_young && is_young(AS(Changes, cell)->change.second)) flc_remember(node_of(cell));
}

/* The oldest state of a node is the one that counts, and so comes last. */
size_t flc_hide(Value hidden) {
  size_t count = 0;
  for (; hidden != NIL; hidden = AS(Changes, hidden)->older, count++) swap(hidden);
  return count;
}

void flc_reveal(Value hidden) {
  for (; hidden != NIL; hidden = AS(Changes, hidden)->older) append(&cells, hidden);
  while (cells.count) swap(cells.items[--cells.count]);
}

/* A thunk comes back as a copy, since one node has room for the arguments of only one entry. */
static Value hide_since(const Bookmark *bookmark, Value hidden) {
  const Entry *entry = flc_trail_top - 1;
  while (entry_node(entry) != (const Word *)bookmark) entry--;
  while (++entry < flc_trail_top) {
    Value node = (Value)entry_node(entry) | TAG_FIRST;
    if (entry->header == CODE(variable)) {
      hidden = NEW(Changes, {node, entry->header, entry->second}, hidden);
    } else if (restores_thunk(entry) && entry_node(entry) >= flc_memory.stack_base) {
      hidden = NEW(Changes, {node, HEADER_DEPENDENT, flc_thunk_of(entry)}, hidden);
    }
  }
  return hidden;
}

/* Stops hiding the nodes that the search cannot reach, unless that means looking at more than `most` nodes. */
static bool drop_unreachable(Search *search, size_t most) {
  static Words kept;
  flc_hide(search->hidden);
  flc_walk_from((const Value[]){search->next, search->front, search->back, flc_ready[1]}, 4);
  bool is_complete = flc_walk(most, true);
  for (Value cell = search->hidden; is_complete && cell != NIL; cell = AS(Changes, cell)->older) {
    const Word *node = node_of(AS(Changes, cell)->change.node);
    if (is_reached(node) || is_bookmark(node[0])) append(&kept, cell);
  }
  flc_end_walk();
  flc_reveal(search->hidden);
  if (is_complete) search->hidden = NIL;
  while (kept.count) search->hidden = NEW(Changes, AS(Changes, kept.items[--kept.count])->change, search->hidden);
  return is_complete;
}

/* What has been hidden is hidden again for each further run. Little of it is ever in the search's sight. That work is
 * counted. Whenever it has doubled, as much again may go into dropping the rest. */
static void limit_hidden(Search *search) {
  size_t before = search->hiding_work == FALSE ? 0 : (size_t)small_of(search->hiding_work), work = before;
  for (Value cell = search->hidden; cell != NIL; cell = AS(Changes, cell)->older) work++;
  bool has_doubled = (before ^ work) > before && (work >= LEAST_WALK || flc_memory.stress);
  if (has_doubled && drop_unreachable(search, flc_memory.stress ? SIZE_MAX : work)) work = 0;
  search->hiding_work = small((int64_t)work);
}

/* Unless the outside has made a choice or bound a variable, all that it has evaluated is as the search would find it. */
void flc_open_bookmark(Value node, Search *search) {
  const Bookmark *bookmark = AS(Bookmark, node);
  if (bookmark->is_trailed != TRUE || bookmark->undisturbed == small((int64_t)flc_undisturbed)) return;
  search->hidden = hide_since(bookmark, search->hidden);
  limit_hidden(search);
}
