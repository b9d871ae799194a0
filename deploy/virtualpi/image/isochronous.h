// SPDX-License-Identifier: GPL-2.0+
/* Isochronous transfers for the kernel's dummy_hcd, which has none, so that a
 * gadget can be a sound card. The timing is a full-speed bus's: one packet each
 * way in each 1 ms frame, whether or not the other side is ready for it. */

static int this_frame(void) { return (int)(ktime_get_ns() / NSEC_PER_MSEC); }

static u64 ns_to_next_frame(void) { return NSEC_PER_MSEC - ktime_get_ns() % NSEC_PER_MSEC; }

/* Runs as a frame ends, with the lock held, and returns the request's status. */
static int move_packet(struct dummy *dum, struct urb *urb, struct dummy_ep *ep) {
	struct usb_iso_packet_descriptor *packet = urb->iso_frame_desc;
	struct usb_iso_packet_descriptor *last = packet + urb->number_of_packets - 1;
	struct dummy_request *gadget = list_first_entry_or_null(&ep->queue, struct dummy_request, queue);
	int now = this_frame();

	/* A request has to be waiting when its frame begins. */
	if (now - urb->start_frame < 2 || ep->last_io == now)
		return -EINPROGRESS;
	ep->last_io = now;

	/* The USB core marks each packet as not yet moved. */
	while (packet < last && packet->status != -EXDEV)
		packet++;
	packet->status = 0;
	if (usb_urb_dir_out(urb))
		packet->actual_length = packet->length;
	if (gadget) {
		void *host = urb->transfer_buffer + packet->offset;
		unsigned bytes = min(packet->length, gadget->req.length);

		if (usb_urb_dir_in(urb)) {
			memcpy(host, gadget->req.buf, bytes);
			packet->actual_length = bytes;
		} else {
			memcpy(gadget->req.buf, host, bytes);
		}
		gadget->req.actual = bytes;
		gadget->req.status = 0;
		list_del_init(&gadget->queue);
		spin_unlock(&dum->lock);
		usb_gadget_giveback_request(&ep->ep, &gadget->req);
		spin_lock(&dum->lock);
	}
	urb->actual_length += packet->actual_length;
	return packet == last ? 0 : -EINPROGRESS;
}
