/* An open search undoes and redoes the whole path of a branch whenever that stops. Once this has cost as much as copying
 * would, the search is *closed*: its branches get a copy of all that they reach and that may change, so that the outside can
 * see none of their changes. Those become versions. */
#include "search/search.h"

/* While the branches are copied, each node that is done holds the address of its copy in place of its header. */
enum { HEADER_COPIED = 7 };
/* A shorter path costs little to redo. The other is the work, in changes redone, that pays for a first attempt. */
enum { LONG_PATH = 32, FIRST_PRICE = 1024 };

/* The work that has not been spent on copying, and how much the next attempt needs. */
static size_t credit, price = FIRST_PRICE;
static bool is_due;

/* The places in the copy that still hold an original; those among them that hold a black hole; and the originals. */
static Words pending, holes, originals;
/* Whether the copy has one of the set's argument nodes. */
static bool may_demand;

void flc_note_redoing(size_t changes) {
  if (flc_search.is_open == FALSE || (changes < LONG_PATH && !flc_memory.stress)) return;
  credit += changes;
  is_due = credit >= price || flc_memory.stress;
}

static void add_places(Word *first, size_t count) {
  for (size_t index = 0; index < count; index++) append(&pending, (Word)(first + index));
}

/* Gives false for the watcher of a stand-in, which holds a variable of the outside. */
static bool add_frames(Word *frame, const Word *end) {
  for (; frame < end; frame = flc_frame_end(frame)) {
    if (frame[0] == CODE(watching)) return false;
    Word descriptor = descriptor_of(frame[0]);
    size_t skipped = kind_in(descriptor) == KIND_CHOICE ? CHOICE_WORDS : 0;
    add_places(frame + 1 + skipped, values_in(descriptor) - skipped);
  }
  return true;
}

/* Whether a node is the same to all that hold it. A tagged thunk is one that a branch will update or change. One that may
 * fail may do so through a node that is hidden behind an argument node, and that will be so only in the copy. */
static bool may_stay_shared(Value v, Word header) {
  if (is_data(header)) return header == PLACE_HEADER;
  if (!is_code(header)) return !is_indirection(header) && raw_kind_of(header) != RAW_VALUES && raw_kind_of(header) != RAW_FRAMES;
  Word flag = is_set(flc_search.name) && flc_search.hidden != NIL ? DESCRIPTOR_TOTAL : DESCRIPTOR_DETERMINISTIC;
  return is_lazy(v) && (descriptor_of(header) & flag || header == CODE(abandoned));
}

/* Gives the words that it has copied, or SIZE_MAX for a node that can be neither shared nor copied. */
static size_t copy_at(Value *place) {
  Value v = *place;
  Word *node = node_of(v);
  if (!is_pointer(v) || node < flc_memory.stack_base || node >= flc_memory.nursery.end) return 0;
  Word header = node[0];
  if ((header & HEADER_MASK) == HEADER_COPIED) return *place = header - HEADER_COPIED + (v & TAG_MASK), 0;
  if (may_stay_shared(v, header)) return 0;
  if (is_lazy(v) && is_hole(header)) return append(&holes, (Word)place), 0;
  if (is_reference(header) || is_bookmark(header) || header == HANDLER_HEADER) return SIZE_MAX;
  bool is_own_argument = header == CODE(argument) && node[2] == flc_search.name;
  if (header == CODE(argument) && !is_own_argument && flc_is_running(node[2])) return SIZE_MAX;
  may_demand |= is_own_argument;

  bool is_raw = (header & HEADER_MASK) == HEADER_RAW;
  size_t words = is_data(header) ? fields_of(header) : is_code(header) ? words_in(descriptor_of(header)) : is_raw ? raw_words_of(header) : 1;
  Word *copy = memcpy(flc_allocate(1 + (words ? words : 1)), node, (1 + (words ? words : 1)) * sizeof(Word));
  append(&originals, (Word)node);
  node[0] = (Word)copy + HEADER_COPIED;
  *place = (Word)copy + (v & TAG_MASK);
  if (is_raw && raw_kind_of(header) == RAW_FRAMES) return add_frames(copy + 1, copy + 1 + words) ? 1 + words : SIZE_MAX;
  if (!is_own_argument) add_places(copy + 1, is_code(header) ? values_in(descriptor_of(header)) : words);
  return 1 + words;
}

/* A black hole that no branch updates is one that the outside is evaluating, unless it has failed. */
static bool are_holes_own(void) {
  for (size_t index = 0; index < holes.count; index++) {
    Value *place = (Value *)holes.items[index];
    Word header = node_of(*place)[0];
    if ((header & HEADER_MASK) == HEADER_COPIED) {
      *place = header - HEADER_COPIED;
    } else if (header != CODE(sure_hole)) {
      return false;
    }
  }
  return true;
}

/* Replaces the values by copies, unless those would take more than `most` words. Gives the words, or else SIZE_MAX.
 * While the outside answers a demand, other threads may bind a variable of which the set would then have a stale copy. */
static size_t copy_all(Value *values, size_t count, size_t most) {
  size_t words = 0;
  pending.count = holes.count = 0;
  may_demand = false;
  add_places(values, count);
  while (pending.count && words <= most) {
    size_t more = copy_at((Value *)pending.items[--pending.count]);
    words = more == SIZE_MAX ? more : words + more;
  }
  if (words > most || !are_holes_own()) words = SIZE_MAX;
  while (originals.count) {
    Word *node = (Word *)originals.items[--originals.count];
    node[0] = node_of(node[0])[0];
  }
  return words != SIZE_MAX && may_demand && flc_has_threads_outside(most) ? SIZE_MAX : words;
}

/* Makes a version of each of a copied branch's own changes. A cell that has had its turn holds that version, and no node.
 * Gives false if a change is of a static node, which the outside would see. */
static bool make_versions(Branch *branch) {
  pending.count = 0;
  Value own = branch->own;
  for (; own != NIL && AS(Changes, own)->change.node != NIL; own = AS(Changes, own)->older) append(&pending, own);
  if (own != NIL) branch->version = AS(Changes, own)->older;
  while (pending.count) {
    Changes *cell = AS(Changes, pending.items[--pending.count]);
    if (node_of(cell->change.node) < flc_memory.stack_base) return false;
    cell->older = branch->version = flc_version_with(branch->version, cell->change);
    cell->change.node = NIL;
  }
  branch->own = NIL;
  return true;
}

static bool make_all_versions(Value list, bool is_queue) {
  for (; list != NIL; list = field(list, 1)) {
    if (!(is_queue ? make_all_versions(field(list, 0), false) : make_versions(AS(Branch, field(list, 0))))) return false;
  }
  return true;
}

/* Threads of the outside that are ready would run within the search if that had to wait, and bind only the originals. */
void flc_close_if_due(void) {
  if (!is_due || mode_of(flc_search.name) == TRIAL || flc_ready[1] != NIL) return;
  Value held[] = {flc_search.next, flc_search.front, flc_search.back, flc_search.version};
  size_t room = flc_memory.limit / 16 / sizeof(Word), most = credit < room && !flc_memory.stress ? credit : room;
  size_t words = copy_all(held, 4, most);
  is_due = false;
  if (words == SIZE_MAX || !make_all_versions(held[0], false) || !make_all_versions(held[1], true) || !make_all_versions(held[2], true)) {
    price = 2 * credit;
    credit = 0;
    return;
  }
  credit -= words < credit ? words : credit;
  price = FIRST_PRICE;
  flc_reveal(flc_search.hidden);
  flc_search.next = held[0], flc_search.front = held[1], flc_search.back = held[2], flc_search.version = held[3];
  flc_search.hidden = flc_search.goal = NIL;
  flc_search.is_open = flc_search.hiding_work = FALSE;
}
