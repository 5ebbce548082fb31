/* The mock's side of what ThreadX shows to its add-ons. */
#ifndef TX_THREAD_MOCK_H
#define TX_THREAD_MOCK_H

/* It is zero only in a thread. */
#define TX_THREAD_GET_SYSTEM_STATE() mock_system_state()
ULONG mock_system_state(VOID);

extern volatile UINT _tx_thread_preempt_disable;
VOID _tx_thread_system_preempt_check(VOID);

#endif
