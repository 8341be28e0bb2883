/* What the C parts of the library share. They do what managed code cannot: act before the runtime starts, and
 * before a thread enters it. */
#ifndef STRAIGHT_HOST_H
#define STRAIGHT_HOST_H

/* A thread is between these two whenever it may hold a lock of the runtime. They nest. */
void straight_gate_enter(void);
void straight_gate_leave(void);

/* From the host's code to ours and back, at a call and around a callback: the gate, and the floating-point modes. */
void straight_take_thread(void);
void straight_return_thread(void);

/* Lets a waiting fork happen. For places where the thread holds no lock. */
void straight_gate_yield(void);

/* Whether this process is a fork of the one that started the runtime. */
int straight_gate_is_child(void);

/* Whether this thread entered the runtime before the fork that made this process. */
int straight_gate_is_inherited_thread(void);

/* Starts the runtime, and hands it the services of threads.c. */
void straight_start_runtime(void);
extern int straight_runtime_has_started;

/* The build for this CPU, loaded, if that is another library than this one. Else null. */
void *straight_load_tuned_build(void);
void *straight_find_function(void *library, const char *name);

#endif
