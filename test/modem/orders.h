/* What the test programs read: lines of tab-separated fields, in which %XX stands for a byte. */
#ifndef ORDERS_H
#define ORDERS_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define ORDER_FIELDS 8

struct Order {
    char text[4096];
    /* Those that the line lacks are empty. */
    const char *fields[ORDER_FIELDS];
};

static bool ReadOrder(struct Order *order)
{
    if (fgets(order->text, sizeof(order->text), stdin) == NULL) {
        return false;
    }
    char *rest = order->text;
    for (size_t i = 0; i < ORDER_FIELDS; i++) {
        char *field = strsep(&rest, "\t\n");
        order->fields[i] = (field == NULL) ? "" : field;
        for (char *mark = field; mark != NULL && (mark = strchr(mark, '%')) != NULL; mark++) {
            (void)sscanf(mark + 1, "%2hhx", (unsigned char *)mark);
            memmove(mark + 1, mark + 3, strlen(mark + 3) + 1);
        }
    }
    return true;
}

#endif /* ORDERS_H */
