/* A precise, generational, copying collector.
 *
 * A minor collection moves what lives in the nursery to a survivor space, and the earlier survivors to the old
 * space. A major one moves the old space too. */
#include "memory/evacuate.h"
#include "parallel/hooks.h"

#define MB ((size_t)1 << 20)
/* From this much live data on, a top-level constant that goes unused is given up. */
#define CROWDED (4 * MB)
/* Up to this much live data, the old space may grow by half as much again before a major collection. */
#define ROOMY (32 * MB)
#define OVERCROWDED (256 * MB)
/* A node may be remembered again and again, with no allocation in between. */
#define MOST_REMEMBERED (4 * MB)

enum { SHARED_CODE = 2, SHARED_WAS_DROPPED = 3 };

Word *flc_heap, *flc_heap_limit;

/* The arguments of the code that found the heap full, and of any jump that has more than fit in registers. */
Value flc_arguments[1 << 16];
double flc_float_arguments[1 << 16];
/* The first holes of a recursion that runs ahead. */
Value flc_ahead[4];
/* That code; and its number of values, above which stand the words that it needs beyond the slack. */
Code flc_resume;
Word flc_request;

Words flc_kept;
bool flc_holds_constants;

static Words remembered, remembered_before;
static size_t live_after_major;
/* What the latest minor collection copied. It fades with each major one, so that a minor one is tried again. */
static size_t minor_cost;
static bool major_is_requested;

void flc_remember(Word *node) {
  append(&remembered, (Word)node);
  if (remembered.count > MOST_REMEMBERED) flc_heap_limit = NULL;
}

void flc_request_major(void) {
  major_is_requested = true;
  flc_heap_limit = NULL;
}

/* Up to this word, C code allocates without bringing on a collection. */
static Word foreign_limit;

__attribute__((noinline)) static Word *allocate_past_limit(size_t words) {
  Space *space = &flc_memory.foreign;
  bool fits = words + 4 <= (size_t)(space->end - space->top);
  if (!fits) {
    space = &flc_memory.old;
    if (words > flc_memory.limit / sizeof(Word) || used(space) + words * sizeof(Word) > flc_memory.limit / 2) {
      flc_out_of_memory(words * sizeof(Word));
    }
    flc_remember(space->top);
    flc_memory.allocated += words * sizeof(Word);
  }
  Word *node = space->top;
  space->top += words;
  flc_heap_limit = NULL;
  return node;
}

Word *flc_allocate(size_t words) {
  if (flc_take_census) *flc_account += words * sizeof(Word);
  Word *node = flc_memory.foreign.top;
  if ((Word)node / sizeof(Word) + words > foreign_limit) return allocate_past_limit(words);
  flc_memory.foreign.top = node + words;
  return node;
}

bool flc_evacuate_values(Collection *c, Value *values, size_t count) { return evacuate_all(c, values, count); }

/* The rarer kinds of node. Gives the size. */
static size_t scavenge_unusual(Collection *c, Word *node, bool *young) {
  Word header = node[0];
  if ((header & HEADER_MASK) == HEADER_TRAILED) {
    Entry *entry = trailed_entry(c, header);
    size_t values = values_in(descriptor_of(entry->header));
    *young = flc_evacuate_values(c, node + 1, second_is_value(c->headers[entry - c->first_entry]));
    if (values) *young |= flc_evacuate_values(c, &entry->second, 1) | flc_evacuate_values(c, node + 2, values - 1);
    return lazy_size(entry->header);
  }
  Word *end = node + 1 + raw_words_of(header);
  *young = raw_kind_of(header) == RAW_VALUES && flc_evacuate_values(c, node + 1, raw_words_of(header));
  if (raw_kind_of(header) == RAW_WEAK) *young = flc_scavenge_weak(c, node);
  if (raw_kind_of(header) == RAW_FRAMES) {
    for (Word *frame = node + 1; frame < end; frame = flc_frame_end(frame)) *young |= flc_scavenge_frame(c, frame);
  }
  return (size_t)(end - node);
}

static size_t scavenge_any(Collection *c, Word *node, bool *young) {
  size_t values, size;
  if (!usual_layout(node[0], &values, &size)) return scavenge_unusual(c, node, young);
  *young = flc_evacuate_values(c, node + 1, values);
  return size;
}

bool flc_scavenge(Collection *c, Word *node) {
  bool young;
  scavenge_any(c, node, &young);
  return young;
}

/* A field that holds a node which is to move, and the old node that it is part of, if it is part of one. */
typedef struct {
  Value *place;
  Word *holder;
} Edge;

enum { BATCH = 32, WIDEST = 16, FEW = 4 };

/* Notes the fields of a node, and has what they hold fetched. Gives the size of the node. */
INLINE size_t gather(Collection *c, Collection *shared, Word *node, Word *holder, Edge **end) {
  size_t values, size;
  bool young = false;
  if (__builtin_expect(usual_layout(node[0], &values, &size) && values <= WIDEST, true)) {
    for (Value *place = node + 1; place <= node + values; place++) {
      Value v = *place;
      if (v - c->low >= c->span || is_small(v)) continue;
      if (lies_in(&c->survivors, v)) {
        young = true;
      } else if (!lies_in(&c->old, v)) {
        __builtin_prefetch((void *)v);
        *(*end)++ = (Edge){place, holder};
      }
    }
  } else {
    *shared = *c;
    size = scavenge_any(shared, node, &young);
    *c = *shared;
  }
  if (holder && young) flc_remember(holder);
  return size;
}

/* Cheney's scan of these old nodes, of the old space, and perhaps of the survivors, until there is nothing new. Gives
 * how far it came in the old space. Its time goes into waiting for memory, so it asks for a batch of nodes before it
 * moves the first. It works on a copy of the state, which can stay in registers. */
static Word *scavenge_copies(Collection *shared, Words roots, Word *old_scan, Word *young_scan) {
  Collection c = *shared;
  Edge edges[BATCH + WIDEST], *end = edges;
  for (Word *root = roots.items, *last_root = root + roots.count;;) {
    for (; end < edges + BATCH && root < last_root; root++) {
      if (root + BATCH < last_root) __builtin_prefetch((void *)root[BATCH]);
      gather(&c, shared, (Word *)*root, (Word *)*root, &end);
    }
    while (end < edges + BATCH && young_scan && young_scan < c.survivors.top) young_scan += gather(&c, shared, young_scan, NULL, &end);
    while (end < edges + BATCH && old_scan < c.old.top) old_scan += gather(&c, shared, old_scan, old_scan, &end);
    if (end == edges && (!young_scan || young_scan == c.survivors.top)) break;
    Edge *last = end;
    bool is_busy = last > edges + FEW;
    end = edges;
    for (Edge *edge = edges; edge < last; edge++) {
      Value v = *edge->place;
      if (is_busy && is_lazy(v) && node_of(v)[0] == HEADER_INDIRECTION && is_condemned(&c, node_of(v)[1])) {
        __builtin_prefetch((void *)(*edge->place = node_of(v)[1]));
        *end++ = *edge;
      } else if (evacuate_list(&c, edge->place) && edge->holder) {
        flc_remember(edge->holder);
      }
    }
  }
  *shared = c;
  return old_scan;
}

void flc_scavenge_since(Collection *c, const Collection *earlier) { scavenge_copies(c, (Words){0}, earlier->old.top, earlier->survivors.top); }

/* A top-level constant would keep all of a long list that it starts. So one that holds a node falls dormant at a
 * major collection, and if nothing has woken it by the next, it is given up, to be computed anew. That may
 * happen again only while much lives, since it may have been dear to compute. */
static void scavenge_shared(Collection *c) {
  bool is_overcrowded = live_after_major > OVERCROWDED || live_after_major > flc_memory.limit / 16;
  for (Word *node = flc_statics; node < flc_statics + flc_settings.shared * SHARED_WORDS; node += SHARED_WORDS) {
    bool is_spared = node[SHARED_WAS_DROPPED] && (!is_overcrowded || flc_holds_constants);
    if (node[0] == CODE(dormant) && !is_spared && (live_after_major > CROWDED || flc_memory.stress)) {
      node[0] = node[SHARED_CODE];
      node[SHARED_WAS_DROPPED] = true;
    } else if (node[0] == HEADER_INDIRECTION && is_condemned(c, node[1])) {
      node[0] = CODE(dormant);
    }
    if (flc_scavenge(c, node)) flc_remember(node);
  }
}

Code flc_dormant(Value node) {
  node_of(node)[0] = HEADER_INDIRECTION;
  return flc_evaluate(node);
}

static void poison(const Space *space) { memset(space->start, POISON, used(space)); }

static void collect(size_t arguments, bool major) {
  Memory *m = &flc_memory;
  if (flc_choice == flc_settled_choice) flc_drop_trail();
  if (CODE(try_failed)) flc_release_actions();
  Word *low = !major ? flc_young : m->old.start < m->old_spare.start ? m->old.start : m->old_spare.start;
  Collection c = {.low = (Word)low, .span = (Word)m->nursery.end - (Word)low, .old = major ? m->old_spare : m->old, .survivors = m->survivors_spare, .is_major = major};
  Word *old_scan = c.old.top;

  Words roots = remembered;
  remembered = remembered_before;
  remembered.count = 0;
  c.youngest = m->foreign.start;
  flc_scavenge_trail(&c, major);
  if (major) scavenge_shared(&c);
  /* What an old node holds lives until the next major collection anyway, so it need not be copied twice. */
  c.youngest = m->nursery.end;
  remembered_before = roots;
  if (!major) old_scan = scavenge_copies(&c, roots, old_scan, NULL);
  c.youngest = m->foreign.start;
  flc_evacuate_values(&c, flc_arguments, arguments);
  flc_evacuate_values(&c, flc_ready + 1, 1);
  flc_evacuate_values(&c, flc_resorts + 1, 1);
  flc_evacuate_values(&c, (Value *)&flc_running, RUNNING_WORDS);
  flc_evacuate_values(&c, &flc_lazy_arguments, 1);
  for (size_t index = 0; index < flc_kept.count; index++) flc_evacuate_values(&c, (Value *)flc_kept.items[index], 1);
  flc_scavenge_stack(&c, major);
  scavenge_copies(&c, (Words){0}, old_scan, c.survivors.start);
  flc_weigh_weak(&c);
  if (flc_take_census && (major || !m->collections)) flc_take_census(&c);
  flc_tidy_trail(&c);
  flc_finalise(&c, major);

  if (m->stress) {
    poison(&m->nursery), poison(&m->foreign), poison(&m->survivors);
    if (major) poison(&m->old);
  }
  if (major) {
    live_after_major = used(&c.old);
    flc_release(&m->old, live_after_major + MB);
    flc_release_stacks();
    m->old_spare = (Space){m->old.start, m->old.start, m->old.end};
  }
  m->old = c.old;
  m->survivors_spare = (Space){m->survivors.start, m->survivors.start, m->survivors.end};
  m->survivors = c.survivors;
  m->nursery.top = m->nursery.start;
  m->foreign.top = m->foreign.start;
  m->collections++;
  if (m->stress) flc_verify(flc_arguments, arguments, &remembered);
}

/* A major collection copies what lives and scans the whole stack, so the old space may grow in proportion to both.
 * While little lives it comes soon, which also frees the streams that dead old thunks hold. It is even the cheaper
 * kind where such thunks hold whole trees. */
static bool major_is_due(void) {
  Memory *m = &flc_memory;
  if (m->stress) return m->collections % 5 == 0;
  size_t stacks = (size_t)(m->stack_base - flc_stack) * sizeof(Word) + (size_t)(flc_trail_top - flc_trail_base) * sizeof(Entry);
  size_t old = used(&m->old) + used(&m->survivors);
  if (2 * (live_after_major + stacks) < minor_cost) return true;
  size_t growth = live_after_major + (live_after_major < ROOMY ? live_after_major : ROOMY) / 2;
  return old > live_after_major + growth + stacks + m->nursery_size / 2 || old > flc_old_allowance();
}

static void after_minor(size_t survived) {
  minor_cost = survived;
  flc_size_nursery_after_minor(flc_heap, survived);
}

static void after_major(size_t old_before) {
  Memory *m = &flc_memory;
  if (used(&m->old) + used(&m->survivors) > flc_old_allowance() / 8 * 7) flc_out_of_memory(0);
  flc_size_nursery_after_major(old_before > used(&m->old) ? old_before - used(&m->old) : 0);
  minor_cost -= minor_cost / 16;
}

void flc_open_nursery(size_t beyond_slack) {
  Memory *m = &flc_memory;
  size_t words = m->stress ? 0 : m->nursery_size / sizeof(Word);
  if ((beyond_slack + HEAP_SLACK) * sizeof(Word) > capacity(&m->nursery)) flc_out_of_memory(beyond_slack * sizeof(Word));
  size_t half_foreign = capacity(&m->foreign) / 2 / sizeof(Word);
  foreign_limit = (Word)m->foreign.start / sizeof(Word) + (words < half_foreign ? words : half_foreign);
  flc_heap = flc_boundary = flc_floor = m->nursery.start;
  flc_heap_limit = flc_heap + (beyond_slack > words ? beyond_slack : words);
}

Code flc_collect(void) {
  Memory *m = &flc_memory;
  Word *stack = flc_stack;
  if (stack > (Word *)flc_choice) flc_stack = (Word *)flc_choice;
  m->nursery.top = flc_heap;
  m->allocated += used(&m->nursery) + used(&m->foreign);
  bool major = major_is_requested || major_is_due();
  major_is_requested = false;
  size_t old_before = used(&m->old);
  m->is_collecting = true;
  collect(flc_request & DESCRIPTOR_COUNT_MASK, major);
  m->is_collecting = false;
  if (major) after_major(old_before);
  if (!major) after_minor(used(&m->survivors) + used(&m->old) - old_before);
  flc_share_memory(0);
  flc_open_nursery(flc_request >> 20);
  flc_stack = stack;
  return flc_resume;
}
