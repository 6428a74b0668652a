// Keeps what happens between references, until the references around it are sent.
#include "recorder.h"

#include "pub_tool_xarray.h"

static XArray *unsent;

void add_event(const HChar *kind, const void *start, UInt bytes) {
  if (!unsent) unsent = VG_(newXA)(VG_(malloc), "events", VG_(free), 1);
  const UInt time_and_length[] = {references_unsent(), bytes};
  VG_(addBytesToXA)(unsent, kind, 4);
  VG_(addBytesToXA)(unsent, time_and_length, sizeof time_and_length);
  VG_(addBytesToXA)(unsent, start, bytes);
}

Bool send_events(void) {
  const Word bytes = unsent ? VG_(sizeXA)(unsent) : 0;
  if (bytes == 0) return False;
  send_head(EVENTS, bytes);
  send_bytes(VG_(indexXA)(unsent, 0), bytes);
  VG_(dropTailXA)(unsent, bytes);
  return True;
}
