#include "solver/cdcl/queue.h"

void queue_restamp(struct queue *queue) {
  queue->last_stamp = 0;
  for (uint32_t next = queue->back; next != NO_VARIABLE; next = queue->links[next].ahead)
    queue->stamps[next] = ++queue->last_stamp;
  queue->search = queue->front;
}

void queue_push_back(struct queue *queue, uint32_t variable) {
  queue->links[variable] = (struct queue_link){NO_VARIABLE, queue->back};
  *(queue->back == NO_VARIABLE ? &queue->front : &queue->links[queue->back].behind) = variable;
  queue->back = variable;
}
