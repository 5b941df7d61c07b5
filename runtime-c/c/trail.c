#include "node.h"

Word flc_dependent;
