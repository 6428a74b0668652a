/* The program that cc1 compiles in our trace. It includes no header, so that
   the trace does not depend on the C library of the recording machine. */

static void swap(int *a, int *b) {
  int held = *a;
  *a = *b;
  *b = held;
}

void quicksort(int *values, int count) {
  if (count < 2) return;
  int smaller = 0;
  for (int i = 0; i < count - 1; i++)
    if (values[i] < values[count - 1]) swap(&values[i], &values[smaller++]);
  swap(&values[smaller], &values[count - 1]);
  quicksort(values, smaller);
  quicksort(values + smaller + 1, count - smaller - 1);
}
