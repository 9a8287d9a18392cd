// Prints how many cells a second one core could do if a cell took nothing but its two ternary
// instructions. It needs AVX-512.

#include <immintrin.h>
#include <stdio.h>
#include <time.h>

// Enough independent cells that none waits for another.
enum { CELLS = 12, ROUNDS = 100 * 1000 * 1000, LANES = 512 };

int main(int count, char **arguments) {
    (void)arguments;
    __m512i matches = _mm512_set1_epi32(count), state[2 * CELLS];
    for (int at = 0; at < 2 * CELLS; at++) state[at] = _mm512_set1_epi32(count + at);
    clock_t start = clock();
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 24
        for (int at = 0; at < 2 * CELLS; at++) {
            __asm__ volatile("vpternlogq $0xba, %1, %1, %0" : "+v"(state[at]) : "v"(matches));
        }
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g\n", (double)CELLS * LANES * ROUNDS / seconds);
}
