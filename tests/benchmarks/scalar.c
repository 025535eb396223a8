/* The yardstick: the game as a plain scalar loop. Prints agent-steps a second, and the variance.
   The variant is fixed when compiling, as in -DS=3 -DLINEAR=1, so that the compiler can use it.
   A tie goes to the first of the best strategies, which spares this loop the kernel's coins. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifndef S
#define S 2
#endif
#ifndef LINEAR
#define LINEAR 0
#endif

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    int m = atoi(argv[1]), N = atoi(argv[2]), D = 1 << m, state = 0;
    long steps = atol(argv[3]), squares = 0;
    signed char *decision = malloc((size_t)N * S * D);
    int *score = calloc((size_t)N * S, sizeof(int));
    for (int i = 0; i < N * S * D; i++) decision[i] = rand() & 1 ? 1 : -1;
    for (int i = 0; i < N; i++) score[S * i + rand() % S] = 1;

    clock_t start = clock();
    for (long t = 0; t < steps; t++) {
        const signed char *now = decision + (size_t)state * N * S;
        int attendance = 0;
        for (int i = 0; i < N; i++) {
            int best = 0;
            for (int a = 1; a < S; a++) best = score[S * i + a] > score[S * i + best] ? a : best;
            attendance += now[S * i + best];
        }
        int gain = LINEAR ? -attendance : attendance < 0 ? 1 : -1;
        for (int i = 0; i < S * N; i++) score[i] += gain * now[i];
        state = (2 * state + (attendance < 0)) % D;
        squares += attendance * attendance;
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%g %g\n", (double)N * steps / seconds, squares / (4.0 * N * steps));
    return 0;
}
