#ifndef TX_TIMER_MOCK_H
#define TX_TIMER_MOCK_H

/* The thread that runs timers' functions. */
extern TX_THREAD _tx_timer_thread;

#endif
